"""The fractionation problem (1) to (3), with optional bounds on each dose."""

from collections.abc import Iterable
from dataclasses import dataclass

from exactfrac.errors import InputError, quoted, suggestion
from exactfrac.exact.algebraic import Algebraic, Number
from exactfrac.exact.courses import whole_number
from exactfrac.exact.field import Field
from exactfrac.exact.grammar import NumberLike
from exactfrac.exact.logarithm import NetEffect
from exactfrac.exact.polynomials import ZERO
from exactfrac.limits import MAX_FRACTIONS, MAX_ORGANS
from exactfrac.model.organ import Organ, in_field
from exactfrac.model.tumor import Tumor
from exactfrac.model.values import Frozen, amount, is_infinite

CALENDARS = ("daily", "weekdays")


@dataclass(frozen=True, init=False)
class Problem(Frozen):
    """Choose `fractions` doses, each from `min_dose` to `max_dose`, that most harm the tumour.

    `calendar` is "daily", or "weekdays" from a Monday. It sets the days that regrowth counts.

    >>> cord = Organ("cord", alpha_beta=2, sparing=0.63, limit="45 Gy in 25")
    >>> Problem(25, Tumor(alpha_beta=10), [cord], calendar="weekdays").days(25)
    32
    """

    fractions: int
    tumor: Tumor
    organs: tuple[Organ, ...]
    min_dose: Number = ZERO
    max_dose: Number | None = None
    calendar: str = "daily"

    def __init__(
        self,
        fractions: NumberLike,
        tumor: Tumor,
        organs: Iterable[Organ],
        *,
        min_dose: NumberLike | None = None,
        max_dose: NumberLike | None = None,
        calendar: str | None = None,
    ) -> None:
        fields = self.__dict__
        if type(fractions) is not int or not 0 < fractions <= MAX_FRACTIONS:
            try:
                fractions = whole_number(fractions)
            except InputError as error:
                raise InputError(f"fractions: {error}", "fractions") from None
        fields["fractions"] = fractions
        if not isinstance(tumor, Tumor):
            raise InputError("tumor must be a Tumor, like Tumor(alpha_beta=10)", "tumor")
        fields["tumor"] = tumor
        fields["organs"] = organs = _checked(organs)
        irrational = tumor._irrational
        for organ in organs:
            irrational |= organ._irrational
        if min_dose is not None:
            fields["min_dose"] = least = amount("min_dose", min_dose, zero=True)
            irrational |= isinstance(least, Algebraic)
        if max_dose is not None and not is_infinite(max_dose):
            fields["max_dose"] = cap = amount("max_dose", max_dose)
            irrational |= isinstance(cap, Algebraic)
            if self.min_dose > cap:
                raise InputError("min_dose is above max_dose; swap or change them", "min_dose")
        if calendar is not None:
            fields["calendar"] = _calendar(calendar)
        if irrational:
            common = Field()
            fields.update(in_field({**fields, "organs": ()}, common))
            fields["tumor"] = tumor._with(**in_field(vars(tumor), common))
            fields["organs"] = tuple(
                organ._with(**in_field(vars(organ), common)) for organ in organs
            )

    @property
    def bounded(self) -> bool:
        """Whether the doses have a bound other than d ≥ 0."""
        return self.max_dose is not None or bool(self.min_dose)

    def days(self, fractions: int) -> int:
        """Days from the first to the last of so many fractions."""
        gaps = max(fractions - 1, 0)
        return gaps + 2 * (gaps // 5) if self.calendar == "weekdays" else gaps

    def net_effect(self, effect: Number | None, fractions: int) -> Number | NetEffect | None:
        """An effect less the regrowth during so many fractions: [T − T_lag]⁺·ln 2/T_double."""
        if effect is None or self.tumor.doubling_days is None:
            return effect
        growing = self.days(fractions) - (self.tumor.lag_days or ZERO)
        return NetEffect(effect, growing / self.tumor.doubling_days) if growing > 0 else effect


def _checked(organs: Iterable[Organ]) -> tuple[Organ, ...]:
    try:
        listed = tuple(organs)
    except TypeError:
        raise InputError("organs must be a list of Organ", "organs") from None
    if not 0 < len(listed) <= MAX_ORGANS:
        raise InputError(f"a problem needs from 1 to {MAX_ORGANS:,} organs", "organs")
    names = set()
    for organ in listed:
        if not isinstance(organ, Organ):
            raise InputError("organs must be a list of Organ", "organs")
        if organ.name in names:
            raise InputError(
                f"the organ name {quoted(organ.name)} is repeated; give each its own name", "name"
            )
        names.add(organ.name)
    return listed


def _calendar(value: object) -> str:
    word = value.strip().lower() if isinstance(value, str) else ""
    if word not in CALENDARS:
        raise InputError(
            f"calendar cannot be {quoted(word)}; {suggestion(word, CALENDARS)}", "calendar"
        )
    return word
