"""Results: the JSON of the commands, with Python integers.

The annotations name the keys. A later version may add more.
"""

import json
import re
from decimal import Decimal
from typing import Any, Literal, TypeVar

_INTEGER = re.compile(r"-?[0-9]+")


class Result(dict[str, Any]):
    """A dict whose keys are also attributes. The key `from` is the attribute `from_`."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self["from" if name == "from_" else name]
        except KeyError:
            raise AttributeError(f"the result has no key {name!r}") from None

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *("from_" if key == "from" else key for key in self)]

    def __repr__(self) -> str:
        return _shown(self)


class Solve(Result):
    """The working for one b."""

    b: int
    method: Literal["paper", "gap"]
    verdict: Literal["settled", "exception", "undecided"]
    square: bool
    log_epsilon: float | None
    epsilon: Result | None
    c_m: int | None
    c_n1: int | None
    c_n2: int | None
    laurent_n1: int | None
    log10_a0: float | None
    candidates: list[Result]
    exceptions: list[Result]
    undecided: list[Result]


class Pair(Result):
    """The positive solutions for one a and one b."""

    a: int
    b: int
    verdict: Literal["settled", "exception", "undecided"]
    solutions: list[Result]
    proof: str


class Sweep(Result):
    """The outcome for a range of b."""

    from_: int
    to: int
    method: Literal["paper", "gap"]
    verdict: Literal["settled", "exception", "undecided"]
    candidates: int
    checksum: int
    exceptions: list[Result]
    undecided: list[Result]


class Verification(Result):
    """What the check of a results file found."""

    verdict: Literal["settled", "exception", "undecided", "rejected"]
    seed: int
    methods: list[Result]
    problems: list[Result]


class System(Result):
    """The solutions of two equations. Printing it shows the proof."""

    verdict: Literal["complete", "infinite", "undecided"]
    solutions: list[Result] | None
    families: list[Result]
    equations: list[str]
    shared: str
    case: str | None
    bound: int | None
    proof: list[str]
    probable_primes: list[int]
    reason: str | None
    _text: str

    def __str__(self) -> str:
        return self._text


class Extensions(System):
    """The extensions of a triple, with the system that gave them."""

    extensions: list[int] | None
    triple: list[int]
    n: int
    is_triple: bool


_Kind = TypeVar("_Kind", bound=Result)


def _from_json(kind: type[_Kind], text: str) -> _Kind:
    return kind(_converted(json.loads(text)))


def _shown(value: Any) -> str:
    """As repr, which refuses an integer of more than 4300 digits."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {_shown(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_shown, value)) + "]"
    return str(Decimal(value)) if type(value) is int else repr(value)


def _converted(value: Any) -> Any:
    if isinstance(value, dict):
        return Result({key: _converted(item) for key, item in value.items()})
    if isinstance(value, list):
        return [_converted(item) for item in value]
    if isinstance(value, str) and _INTEGER.fullmatch(value):
        # int refuses a text of more than 4300 digits.
        return int(Decimal(value))
    return value
