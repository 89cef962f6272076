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
from collections.abc import Collection, Iterable
from os import PathLike
from typing import TypeAlias, overload

from . import _native, results
from ._arguments import Number, digits
from .results import _from_json

__all__ = ["extend", "pair", "results", "solve", "sweep", "system", "verify"]
__version__: str = _native.VERSION

_Path: TypeAlias = str | PathLike[str]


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


def _factors(factors: Iterable[Number]) -> list[str]:
    if isinstance(factors, str) or not isinstance(factors, Iterable):
        raise ValueError("factors must be a list of integers")
    return [digits("a factor", factor) for factor in factors]


def _warn(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, stacklevel=3)
