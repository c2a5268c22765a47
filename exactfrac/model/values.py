"""Checking the value of one key."""

import math
from fractions import Fraction
from typing import Self, TypeAlias

from exactfrac.errors import InputError
from exactfrac.exact.algebraic import Algebraic, Number, Scalar, quotient, sign
from exactfrac.exact.courses import read_dose
from exactfrac.exact.grammar import NumberLike, number
from exactfrac.exact.printing import brief
from exactfrac.limits import TOO_BIG

# An α/β. The only float is math.inf, which marks β = 0 and is never computed with.
Ratio: TypeAlias = Fraction | Algebraic | float

RANGES = (list, tuple)
_DOSES = ("alpha_beta", "bed", "eqd2", "min_dose", "max_dose", "step")
_INFINITE = {"inf", "+inf", "infinity", "infinite", "∞", "oo"}


class Frozen:
    """A frozen dataclass that keeps in its __dict__ only the fields that were given."""

    _irrational = False  # whether one of its numbers holds a root

    def _with(self, **changes: object) -> Self:
        """A copy with computed values, to which the checks and limits on input do not apply."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self), **changes)
        vars(twin).pop("_lines", None)  # an organ's, which follow from its fields
        return twin


def amount(key: str, value: NumberLike | None, zero: bool = False) -> Number:
    """The exact value of a key, which must be above 0, or may be 0 if `zero` says so."""
    if type(value) is Fraction:
        top, bottom = value.as_integer_ratio()
        # A Fraction may hold NumPy integers, which overflow.
        if type(top) is type(bottom) is int and 0 < top < TOO_BIG and bottom < TOO_BIG:
            return value
    if value is None:
        raise InputError(f"{key} is missing; add it", key)
    try:
        in_gray = key in _DOSES and isinstance(value, str) and value.strip().lower().endswith("gy")
        exact = read_dose(str(value).strip())[0] if in_gray else number(value)
    except InputError as error:
        raise InputError(f"{key}: {error}", key) from None
    if sign(exact) < (0 if zero else 1):
        least = "0 or more" if zero else "above 0"
        raise InputError(f"{key} must be {least}, but is {brief(exact)}", key)
    return exact


def is_infinite(value: object) -> bool:
    return not isinstance(value, int | Fraction) and str(value).strip().lower() in _INFINITE


def ratio(value: NumberLike | None) -> Ratio:
    """An α/β, which may be infinite."""
    try:
        return amount("alpha_beta", value)
    except InputError:
        if is_infinite(value):
            return math.inf
        raise


def weights(alpha_beta: Ratio) -> tuple[Scalar, int]:
    """(a, b) with a/b = α/β, so that an infinite ratio is (1, 0)."""
    if type(alpha_beta) is Fraction:
        return alpha_beta.as_integer_ratio()
    return (1, 0) if isinstance(alpha_beta, float) else (alpha_beta, 1)


def reciprocal(alpha_beta: Ratio) -> Number:
    """The paper's ρ = β/α."""
    a, b = weights(alpha_beta)
    return quotient(b, a)
