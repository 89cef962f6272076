"""Times single equations side by side with sympy's diophantine, in one process.

Run it where sympy and an optimised build of the package are installed.
"""

import contextlib
import random
import signal
import statistics
import time
from collections.abc import Callable
from functools import partial

import sympy

import pellsweep

X, Y = sympy.symbols("x y", integer=True)
COUNT = 100
PATIENCE_SECONDS = 0.5


def give_up(*_: object) -> None:
    raise TimeoutError


def milliseconds(call: Callable[[], object]) -> float:
    """The processor time of a call, or the time after which it was stopped."""
    start = time.process_time()
    with contextlib.suppress(TimeoutError):
        call()
    return 1000 * (time.process_time() - start)


def diophantine(left: object) -> None:
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE_SECONDS)
    try:
        sympy.diophantine(left)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def main() -> None:
    signal.signal(signal.SIGVTALRM, give_up)
    draw = random.Random(1).randint
    kinds: dict[str, Callable[[], list[int]]] = {
        "x^2 - dy^2 = n": lambda: [1, 0, -draw(2, 200), 0, 0, draw(-50, 50)],
        "any conic": lambda: [draw(-9, 9) for _ in range(6)],
    }
    sympy.diophantine(X**2 - 2 * Y**2 - 1)
    pellsweep.system("x^2 - 2y^2 = 1")
    for kind, coefficients in kinds.items():
        times = []
        for _ in range(COUNT):
            a, b, c, d, e, f = coefficients()
            left = a * X**2 + b * X * Y + c * Y**2 + d * X + e * Y + f
            ours = milliseconds(partial(pellsweep.system, f"{left} = 0"))
            theirs = milliseconds(partial(diophantine, left))
            answer = pellsweep.system(f"{left} = 0")
            assert answer.verdict != "undecided"
            times.append((ours, theirs, bool(answer.solutions)))
        for name, rows in ("all", times), ("soluble", [row for row in times if row[2]]):
            ours, theirs = (statistics.median(row[i] for row in rows) for i in (0, 1))
            medians = f"{ours:.3f} ms against {theirs:.1f} ms"
            print(f"{kind}, {name} {len(rows)}: {medians}, a ratio of {theirs / ours:.0f}")


if __name__ == "__main__":
    main()
