"""An organ at risk, and its constraint (2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

from exactfrac.errors import InputError, quoted
from exactfrac.exact.algebraic import Algebraic, Number, Scalar, as_ratio
from exactfrac.exact.courses import read_course
from exactfrac.exact.field import Field
from exactfrac.exact.grammar import NumberLike
from exactfrac.limits import TOO_BIG
from exactfrac.model.schedule import Schedule
from exactfrac.model.values import RANGES, Frozen, Ratio, amount, ratio, reciprocal, weights

# (p, q, b, name, end): the constraint p·x + q·y ≤ b of an organ, at that index of its `ratios`.
# It is (2) times a positive factor that makes p, q and b integers when the input is rational.
Line: TypeAlias = tuple[Scalar, Scalar, Scalar, str, int]


@dataclass(frozen=True, init=False)
class Organ(Frozen):
    """An organ that receives `sparing` times each of the tumour's doses.

    `alpha_beta` is a number in Gy, "inf", or a range (low, high). The tolerance is exactly one
    of `limit` (a course), `bed` and `eqd2`. `prior` is a course that the organ has already
    received, and `recovery` the share of it that no longer counts.

    `spread` and `source` are set by the reader of plans. For a limit on the mean, `spread` is
    mean(s²)/mean(s)² over the organ's voxels; `source` says where the sparing came from.

    >>> Organ("cord", alpha_beta=2, sparing=0.63, limit="45 Gy in 25").allowed(2)
    Fraction(171, 2)
    """

    name: str
    alpha_beta: Ratio | tuple[Ratio, Ratio]
    sparing: Number
    bed: Number | None = None
    eqd2: Number | None = None
    limit: Schedule | None = None
    prior: Schedule | None = None
    recovery: Number | None = None
    spread: Number | None = None
    source: str | None = field(default=None, compare=False)

    def __init__(
        self,
        name: str,
        *,
        alpha_beta: NumberLike | Sequence[NumberLike] | None = None,
        sparing: NumberLike | None = None,
        bed: NumberLike | None = None,
        eqd2: NumberLike | None = None,
        limit: str | Schedule | None = None,
        prior: str | Schedule | None = None,
        recovery: NumberLike | None = None,
        spread: NumberLike | None = None,
        source: str | None = None,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InputError('an organ needs a name, as text: name = "spinal cord"', "name")
        fields = self.__dict__
        fields["name"] = name
        if (
            type(alpha_beta) is Fraction
            and type(sparing) is Fraction
            and type(bed) is Fraction
            and eqd2 is limit is prior is recovery is spread is source is None
        ):  # three fractions need no reading, and are taken apart just once
            a, a_unit = alpha_beta.as_integer_ratio()
            s, s_unit = sparing.as_integer_ratio()
            b, b_unit = bed.as_integer_ratio()
            bits = a | a_unit | s | s_unit | b | b_unit  # negative, huge or NumPy's if any one is
            if type(bits) is int and 0 < bits < TOO_BIG and a and s and b:
                fields["alpha_beta"], fields["sparing"], fields["bed"] = alpha_beta, sparing, bed
                fields["_lines"] = (_line(a, a_unit, s, s_unit, b, b_unit, name, 0),)
                return
        try:
            if isinstance(alpha_beta, RANGES) or getattr(alpha_beta, "ndim", 0) == 1:
                fields["alpha_beta"] = _range(alpha_beta)
            else:
                fields["alpha_beta"] = ratio(alpha_beta)  # type: ignore[arg-type]
            fields["sparing"] = amount("sparing", sparing, True)
            if bed is not None and eqd2 is None and limit is None:
                fields["bed"] = amount("bed", bed)
            else:
                fields.update(_other_tolerance(bed, eqd2, limit))
            if prior is not None or recovery is not None:
                fields.update(_earlier_course(prior, recovery))
            if spread is not None:
                fields["spread"] = amount("spread", spread)
            if source is not None:
                fields["source"] = source
            if any(map(holds_root, fields.values())):
                fields.update(in_field(fields, Field()), _irrational=True)
        except InputError as error:
            raise InputError(f"organ {quoted(name)}: {error}", error.key) from None

    def __repr__(self) -> str:
        given = (key for key in vars(self) if key != "name" and key[0] != "_")
        return f"Organ({self.name!r}, {', '.join(f'{k}={getattr(self, k)!r}' for k in given)})"

    @property
    def ratios(self) -> tuple[Ratio, ...]:
        """Its α/β, or both ends of the range. The constraint is linear in β/α, so ends suffice."""
        return self.alpha_beta if isinstance(self.alpha_beta, tuple) else (self.alpha_beta,)

    def tolerance(self, alpha_beta: Ratio) -> Number:
        """The BED that it tolerates in all, if this is its α/β."""
        if self.bed is not None:
            return self.bed
        rho = reciprocal(alpha_beta)
        if self.eqd2 is not None:
            return self.eqd2 * (1 + 2 * rho)
        assert self.limit is not None
        return self.limit.x + rho * (self.spread or 1) * self.limit.y

    def allowed(self, alpha_beta: Ratio) -> Number:
        """The BED that is left for this course."""
        tolerance = self.tolerance(alpha_beta)
        if self.prior is None:
            return tolerance
        earlier = self.prior.x + reciprocal(alpha_beta) * self.prior.y
        return tolerance - (1 - (self.recovery or 0)) * earlier

    def received(self, x: Number, y: Number, alpha_beta: Ratio) -> Number:
        """Its BED when the tumour's doses have sum x and sum of squares y."""
        s = self.sparing
        bed = s * x + reciprocal(alpha_beta) * s * s * y
        return bed if self.spread is None else bed / self.spread

    def _right_side(self, alpha_beta: Ratio) -> Number:
        """BEDₘ of (2)."""
        allowed = self.allowed(alpha_beta)
        return allowed if self.spread is None else allowed * self.spread

    @cached_property
    def _lines(self) -> tuple[Line, ...]:
        sparing = as_ratio(self.sparing)
        return tuple(
            _line(*weights(value), *sparing, *as_ratio(self._right_side(value)), self.name, end)
            for end, value in enumerate(self.ratios)
        )


def _line(
    a: Scalar, a_unit: int, s: Scalar, s_unit: int, b: Scalar, b_unit: int, name: str, end: int
) -> Line:
    """(2) for α/β = a/a_unit, and likewise the sparing and the BED, with no fraction left."""
    left, right = s * b_unit, a * s_unit
    return left * right, left * s * a_unit, right * b * s_unit, name, end


def holds_root(value: object) -> bool:
    """Whether the value of a field is, or contains, an irrational number."""
    if isinstance(value, Schedule):
        value = value.groups
    return any(map(holds_root, value)) if isinstance(value, tuple) else isinstance(value, Algebraic)


def in_field(fields: dict[str, Any], common: Field) -> dict[str, Any]:
    """The same fields, with every number written in the roots of one field."""

    def adopt(value: object) -> object:
        if isinstance(value, Schedule):
            return Schedule._of(*((n, common.adopt(dose)) for n, dose in value.groups))
        if isinstance(value, tuple):
            return tuple(map(adopt, value))
        return common.adopt(value) if isinstance(value, Algebraic) else value

    return {key: adopt(value) for key, value in fields.items() if key != "_lines"}


def _range(value: Any) -> Ratio | tuple[Ratio, Ratio]:
    if len(value) != 2:
        raise InputError("a range of alpha_beta has two ends, like [2, 4]", "alpha_beta")
    low, high = map(ratio, value)
    if low > high:
        raise InputError("a range of alpha_beta has its lower end first, like [2, 4]", "alpha_beta")
    return low if low == high else (low, high)


def _other_tolerance(bed: Any, eqd2: Any, limit: Any) -> dict[str, Number | Schedule]:
    keys = {"limit": limit, "bed": bed, "eqd2": eqd2}
    given = [key for key, value in keys.items() if value is not None]
    if not given:
        raise InputError(
            'the tolerance is missing; add one of limit, bed and eqd2, like limit = "45 Gy in 25"',
            "limit",
        )
    if len(given) > 1:
        raise InputError(f"{' and '.join(given)} each give a tolerance; keep just one", given[1])
    if eqd2 is not None:
        return {"eqd2": amount("eqd2", eqd2)}
    course = _course("limit", limit)
    if not course.groups:
        raise InputError("limit must be above 0 Gy", "limit")
    return {"limit": course}


def _earlier_course(prior: Any, recovery: Any) -> dict[str, Number | Schedule]:
    if prior is None:
        raise InputError("recovery needs prior, the earlier course; add it", "recovery")
    fields: dict[str, Number | Schedule] = {"prior": _course("prior", prior)}
    if recovery is not None:
        fields["recovery"] = share = amount("recovery", recovery, zero=True)
        if share > 1:
            raise InputError("recovery is a share from 0 to 1: write 25% as 0.25", "recovery")
    return fields


def _course(key: str, value: object) -> Schedule:
    if isinstance(value, Schedule):
        return value
    if not isinstance(value, str):
        raise InputError(f'{key} must be a course with its unit, like "45 Gy in 25"', key)
    try:
        return Schedule(read_course(value, needs_unit=True))
    except InputError as error:
        raise InputError(f"{key}: {error}", key) from None
