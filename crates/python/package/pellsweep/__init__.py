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
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from os import PathLike
from typing import Literal, TypeAlias, TypeVar, overload

from . import _native, results
from ._arguments import Number, digits
from ._progress import Progress, Watcher, watcher
from .results import _from_json

__all__ = [
    "extend",
    "pair",
    "results",
    "solve",
    "sweep",
    "sweep_extend",
    "sweep_system",
    "system",
    "triples",
    "verify",
]
__version__: str = _native.VERSION

_Path: TypeAlias = str | PathLike[str]
_Ranges: TypeAlias = str | Iterable[str] | Mapping[str, range | tuple[Number, Number]]
_How: TypeAlias = tuple[str, _Path | None, Watcher | None]
_Swept = TypeVar("_Swept", bound=results.Result)


def system(
    first: object,
    second: object = None,
    *more: object,
    factors: Iterable[Number] = (),
    certificate: _Path | None = None,
) -> results.System:
    """Find all integer solutions of quadratic equations that are linked by their letters.

    An equation or a side condition is a text such as "x(x+1)/2 = y^2" or "x > 0", or a symbolic
    one of Sage. One text or one list may hold several. It warns where it had to guess at a text.
    `factors` are known factors of a constant that is hard to factor. `certificate` names a file for
    checker/system.gp.
    """
    texts = [str(equation) for equation in (first, second, *more) if equation is not None]
    data, text, notes = _native.system(texts, _factors(factors), certificate)
    _warn(notes)
    result = _from_json(results.System, data)
    result._text = text
    return result


def extend(
    a: Number | Collection[Number],
    b: Number | None = None,
    c: Number | None = None,
    n: Number = 1,
    *,
    factors: Iterable[Number] = (),
    certificate: _Path | None = None,
) -> results.Extensions:
    """Find every d > 0 for which a*d + n, b*d + n and c*d + n are all squares.

    Give a larger tuple as one list: extend([1, 33, 105, 320], n=256). It warns if the numbers lack
    the property D(n) themselves. `factors` and `certificate` are as for `system`.
    """
    if b is None and c is None and isinstance(a, Collection):
        elements = [a] if isinstance(a, str) else [digits("an element", e) for e in a]
    else:
        elements = [digits("a", a), digits("b", b), digits("c", c)]
    data, text, notes = _native.extend(elements, digits("n", n), _factors(factors), certificate)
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
    to: Number,
    /,
    *,
    method: str = ...,
    problem: Literal["main"] = ...,
    threads: Number = ...,
    out: _Path | None = ...,
    progress: Progress = ...,
) -> results.Sweep: ...
@overload
def sweep(
    from_: Number = ...,
    to: Number = ...,
    method: str = ...,
    *,
    problem: Literal["main"] = ...,
    threads: Number = ...,
    out: _Path | None = ...,
    progress: Progress = ...,
) -> results.Sweep: ...
@overload
def sweep(
    from_: Number = ...,
    to: Number = ...,
    *,
    problem: Literal["common-z"],
    threads: Number = ...,
    out: _Path | None = ...,
    progress: Progress = ...,
) -> results.CommonZ: ...
def sweep(
    from_: Number | None = None,
    to: Number | None = None,
    method: str = "gap",
    *,
    problem: str = "main",
    threads: Number = 0,
    out: _Path | None = None,
    progress: Progress = None,
) -> results.Sweep | results.CommonZ:
    """Settle every b from `from_` to `to`, both included. sweep(n) is sweep(2, n).

    `problem` is "main", or "common-z" for x^2 - a*z^2 = 1, y^2 - b*z^2 = 1. 0 threads means every
    core. Finished ranges are added to the results file `out`, and the same call resumes from it.
    `progress` is True or False for a bar, or a function that gets the share that is done.
    RuntimeError means that the solver failed its self-test, or found too few near misses to have
    done its work.
    """
    ends, problem = _ends(from_, to, 2), str(problem)

    def run(how: _How) -> tuple[str, str, list[str]]:
        return _native.sweep(ends, problem, str(method), how)

    if problem.lower() == "main":
        return _sweep(results.Sweep, run, threads, out, progress)
    return _sweep(results.CommonZ, run, threads, out, progress)


def sweep_system(
    *equations: object,
    for_: _Ranges,
    expect: str | Iterable[str] = (),
    threads: Number = 0,
    out: _Path | None = None,
    progress: Progress = None,
) -> results.FamilySweep:
    """Solve every system of a family, and list those with a solution that `expect` does not allow.

    `for_` gives each parameter its range, with both ends included: "k=2..1e6", a list of such
    texts, or a dict such as {"b": (3, 200), "a": (2, "b-1")}. A `range` keeps Python's meaning.
    Each of `expect` is a condition such as "x=1,y=2k+1". The rest is as for `sweep`.
    """
    words = [str(equation) for equation in equations], _ranges(for_), _texts(expect)
    return _sweep(
        results.FamilySweep, lambda how: _native.sweep_system(*words, how), threads, out, progress
    )


def sweep_extend(
    *elements: object,
    n: object = 1,
    for_: _Ranges,
    expect: object = (),
    threads: Number = 0,
    out: _Path | None = None,
    progress: Progress = None,
) -> results.FamilySweep:
    """Extend every tuple of a family, and list those with a d that is neither regular nor expected.

    >>> sweep_extend("k-1", "k+1", "16k^3-4k", for_="k=2..100").solutions
    198

    Each of `expect` is an expression for d. The rest is as for `sweep_system`.
    """
    words = _texts(elements[0] if len(elements) == 1 else elements), str(n), _ranges(for_)
    expected = _texts(expect)
    return _sweep(
        results.FamilySweep,
        lambda how: _native.sweep_extend(*words, expected, how),
        threads,
        out,
        progress,
    )


def triples(
    from_: Number | None = None,
    to: Number | None = None,
    *,
    n: Number = 1,
    threads: Number = 0,
    out: _Path | None = None,
    progress: Progress = None,
) -> results.FamilySweep:
    """Extend every D(n)-triple whose greatest element is from `from_` to `to`, both included.

    triples(c) is triples(1, c). A finding is a triple with an extension that is not regular. The
    rest is as for `sweep`.
    """
    words = _ends(from_, to, 1), digits("n", n)
    return _sweep(
        results.FamilySweep, lambda how: _native.triples(*words, how), threads, out, progress
    )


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
    `statement` is what the file may be cited for.
    """
    ends = [None if n is None else digits(name, n) for name, n in [("from", from_), ("to", to)]]
    counts = [digits("seed", seed), digits("samples", samples), digits("threads", threads)]
    data, notes = _native.verify(path, ends, counts, bool(full))
    _warn(notes)
    return _from_json(results.Verification, data)


def _factors(factors: Iterable[Number]) -> list[str]:
    if isinstance(factors, str) or not isinstance(factors, Iterable):
        raise ValueError("factors must be a list of integers")
    return [digits("a factor", factor) for factor in factors]


def _ends(from_: Number | None, to: Number | None, least: int) -> list[str]:
    if to is None:
        from_, to = None, from_
    return [digits("from", least if from_ is None else from_), digits("to", to)]


def _texts(given: object) -> list[str]:
    if isinstance(given, list | tuple | set | Iterator):
        return [str(item) for item in given]
    return [str(given)]


def _ranges(given: _Ranges) -> list[str]:
    if not isinstance(given, Mapping):
        return _texts(given)
    texts = []
    first: Number
    last: Number
    for name, ends in given.items():
        if isinstance(ends, range) and ends.step == 1:
            first, last = ends.start, ends.stop - 1
        elif isinstance(ends, tuple | list) and len(ends) == 2:
            first, last = ends
        else:
            raise ValueError(f"{name} needs its two ends, or a range with the step 1")
        texts.append(f"{name}={digits(name, first)}..{digits(name, last)}")
    return texts


def _sweep(
    kind: type[_Swept],
    run: Callable[[_How], tuple[str, str, list[str]]],
    threads: Number,
    out: _Path | None,
    progress: Progress,
) -> _Swept:
    with watcher(progress) as show:
        data, text, notes = run((digits("threads", threads), out, show))
    _warn(notes, depth=4)
    result = _from_json(kind, data)
    if isinstance(result, results._Printed):
        result._text = text
    return result


def _warn(notes: list[str], depth: int = 3) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=depth)
