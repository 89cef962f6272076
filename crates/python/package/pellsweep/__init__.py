"""Simultaneous Pell equations, with proofs.

>>> import pellsweep
>>> pellsweep.system("3x^2 - 2 = y^2", "8x^2 - 7 = z^2").solutions[1]
{'x': 11, 'y': 19, 'z': 31}
>>> pellsweep.extend(1, 3, 8).extensions
[120]
>>> pellsweep.solve(24).verdict
'settled'

Every function releases the GIL, stops on Ctrl-C, and raises ValueError on bad input.
"""

import warnings
from os import PathLike
from typing import TypeAlias, overload

from . import _native, results
from ._arguments import Number, digits
from .results import _from_json

__all__ = ["extend", "pair", "results", "solve", "sweep", "system", "verify"]
__version__: str = _native.VERSION

_Path: TypeAlias = str | PathLike[str]


def system(
    first: object, second: object = None, *, certificate: _Path | None = None
) -> results.System:
    """Find all integer solutions of two quadratic equations that share one of three letters.

    An equation is a text such as "x(x+1)/2 = y^2", or a symbolic equation of Sage. One text may
    hold both, with a comma between them. `certificate` names a file for checker/system.gp.
    """
    data, text = _native.system(str(first), None if second is None else str(second), certificate)
    result = _from_json(results.System, data)
    result._text = text
    return result


def extend(
    a: Number, b: Number, c: Number, n: Number = 1, *, certificate: _Path | None = None
) -> results.Extensions:
    """Find every d > 0 for which a*d + n, b*d + n and c*d + n are all squares.

    It warns if a, b and c are no D(n)-triple themselves.
    """
    elements = [digits("a", a), digits("b", b), digits("c", c)]
    data, text, notes = _native.extend(elements, digits("n", n), certificate)
    _warn(notes)
    result = _from_json(results.Extensions, data)
    result._text = text
    return result


def solve(b: Number, method: str = "paper", *, certificate: _Path | None = None) -> results.Solve:
    """Settle whether x^2 - a*y^2 = 1, z^2 - b*x^2 = 1 has two positive solutions for some a.

    `method` is "paper" or "gap". `certificate` names a file for checker/check.gp.
    """
    return _from_json(results.Solve, _native.solve(digits("b", b), str(method), certificate))


def pair(a: Number, b: Number) -> results.Pair:
    """Find all positive solutions of x^2 - a*y^2 = 1, z^2 - b*x^2 = 1."""
    return _from_json(results.Pair, _native.pair(digits("a", a), digits("b", b)))


@overload
def sweep(
    to: Number, /, *, method: str = ..., threads: Number = ..., out: _Path | None = ...
) -> results.Sweep: ...
@overload
def sweep(
    from_: Number = ...,
    to: Number = ...,
    method: str = ...,
    *,
    threads: Number = ...,
    out: _Path | None = ...,
) -> results.Sweep: ...
def sweep(
    from_: Number | None = None,
    to: Number | None = None,
    method: str = "gap",
    *,
    threads: Number = 0,
    out: _Path | None = None,
) -> results.Sweep:
    """Settle every b from `from_` to `to`, both included. sweep(n) is sweep(2, n).

    0 threads means every core. Finished ranges are added to the results file `out`, and the same
    call resumes from it. RuntimeError means that the solver failed its self-test, or found too few
    near misses to have done its work.
    """
    if to is None:
        from_, to = None, from_
    ends = [digits("from", 2 if from_ is None else from_), digits("to", to)]
    data, notes = _native.sweep(ends, str(method), digits("threads", threads), out)
    _warn(notes)
    return _from_json(results.Sweep, data)


def verify(
    path: _Path,
    from_: Number | None = None,
    to: Number | None = None,
    *,
    seed: Number = 1,
    samples: Number = 10_000,
    full: bool = False,
    threads: Number = 0,
) -> results.Verification:
    """Check a results file, and that it covers `from_` to `to` if they are given.

    A file that fails has the verdict "rejected", and its `problems` say why. Under
    `on_trust`, each of its `methods` lists the lines that had neither evidence nor a rerun.
    """
    ends = [None if n is None else digits(name, n) for name, n in [("from", from_), ("to", to)]]
    counts = [digits("seed", seed), digits("samples", samples), digits("threads", threads)]
    data, notes = _native.verify(path, ends, counts, bool(full))
    _warn(notes)
    return _from_json(results.Verification, data)


def _warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)
