"""Results: the JSON of the commands, with Python integers.

The annotations name the keys. A later version may add more.
"""

import json
import re
from decimal import Decimal
from typing import Any, Literal, TypeVar

# A value that is an integer in quotes. Within a string, a quote follows a backslash.
_QUOTED_INTEGER = re.compile(r'"(?<=[\[:,]")(0|-?[1-9][0-9]*)"(?!:)')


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


class _Printed(Result):
    """A result that prints as the command shows it."""

    _text: str

    def __str__(self) -> str:
        return self._text


class CommonZ(_Printed):
    """The outcome for a range of b in the system with a common z."""

    from_: int
    to: int
    workload: Literal["common-z"]
    verdict: Literal["settled", "exception", "undecided"]
    candidates: int
    checksum: int
    findings: list[Result]
    undecided: list[Result]
    near_misses: Result


class FamilySweep(_Printed):
    """The outcome for a family of systems or tuples, or for a range of triples."""

    from_: int
    to: int
    workload: str
    verdict: Literal["settled", "exception", "undecided"]
    systems: int
    solutions: int
    skipped: int
    not_tuples: int
    expectations: list[Result]
    checksum: int
    findings: list[Result]
    undecided: list[Result]


class Verification(Result):
    """What the check of a results file found."""

    verdict: Literal["settled", "exception", "undecided", "rejected"]
    seed: int
    methods: list[Result]
    problems: list[Result]
    sha256: list[str]
    statement: str | None


class System(_Printed):
    """The solutions of one or more equations. Printing it shows the proof."""

    verdict: Literal["complete", "infinite", "undecided"]
    solutions: list[Result] | None
    families: list[Result]
    equations: list[str]
    shared: str | None
    case: str | None
    bound: int | None
    proof: list[str]
    probable_primes: list[int]
    reason: str | None
    conditions: list[str]
    isolated: list[Result]
    unproved_solutions: list[Result] | None
    notes: list[str]


class Extensions(System):
    """The extensions of a tuple, with the system that gave them."""

    extensions: list[int] | None
    triple: list[int]
    n: int
    is_triple: bool
    regular: list[int] | None
    unproved_extensions: list[int] | None


_Kind = TypeVar("_Kind", bound=Result)


def _from_json(kind: type[_Kind], text: str) -> _Kind:
    text = "".join(_QUOTED_INTEGER.split(text))
    try:
        return kind(json.loads(text, object_hook=Result))
    except ValueError:
        # int refuses a text of more than 4300 digits.
        return kind(json.loads(text, object_hook=Result, parse_int=lambda n: int(Decimal(n))))


def _shown(value: Any) -> str:
    """As repr, which refuses an integer of more than 4300 digits."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key!r}: {_shown(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_shown, value)) + "]"
    return str(Decimal(value)) if type(value) is int else repr(value)
