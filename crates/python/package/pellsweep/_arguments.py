"""Numbers, as text for the compiled part."""

import math
import operator
from decimal import Decimal
from numbers import Real
from typing import Any, SupportsIndex, TypeAlias

Number: TypeAlias = SupportsIndex | float | str
"""An integer of Python, Sage or NumPy, a whole float such as 1e12, or a text such as "10^30"."""

_EXACT_DOUBLES = 2**53
# Far past every limit, so that the compiled part can name the one that applies.
_LONGEST_BITS = 40_000


def digits(name: str, value: Any) -> str:
    """The text of a number, or ValueError if it is not exactly an integer."""
    if isinstance(value, str):
        return value
    if not isinstance(value, bool):
        try:
            integer = operator.index(value)
        except TypeError:
            pass
        else:
            if integer.bit_length() > _LONGEST_BITS:
                raise ValueError(f"{name} is past the limit")
            # Unlike str, Decimal takes integers of any length.
            return str(Decimal(integer))
        if isinstance(value, Real):
            real: Any = value
            if _may_be_rounded(abs(real)):
                raise ValueError(f"{name} = {value} may have been rounded; give it as an integer")
            if real == real and real == int(real):
                return str(int(real))
    raise ValueError(f"{name} must be an integer, not {value!r:.60}")


def _may_be_rounded(size: Any) -> bool:
    """Whether it is past 2^53, or its type skips integers below it, as float32 does past 2^24."""
    if not size > 1:
        return False
    if size == math.inf or int(size) > _EXACT_DOUBLES:
        return True
    # Dividing gives a 1 of the same type, so the difference is taken at the same precision.
    return int(size - size / size) != int(size) - 1
