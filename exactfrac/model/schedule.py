"""A schedule of doses, and the three kinds that it can be."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from exactfrac.errors import InputError
from exactfrac.exact.algebraic import Number
from exactfrac.exact.courses import read_course, whole_number
from exactfrac.exact.field import Field
from exactfrac.exact.grammar import NumberLike
from exactfrac.exact.polynomials import ZERO
from exactfrac.exact.printing import latex, terminating, text
from exactfrac.model.values import amount


class Regime(StrEnum):
    """One non-zero dose, N equal doses, or anything else."""

    SINGLE = "single"
    EQUAL = "equal"
    UNEQUAL = "unequal"

    def __repr__(self) -> str:
        return repr(self.value)

    @staticmethod
    def ordered(regimes: Iterable[str]) -> list[Regime]:
        """The regimes in the order of Theorem 1."""
        present = set(regimes)
        return [regime for regime in Regime if regime in present]


@dataclass(frozen=True, init=False, repr=False)
class Schedule:
    """Non-zero doses in Gy, held as (count, dose) `groups` with the largest dose first.

    It is made from a course, or from doses and (count, dose) pairs.

    >>> Schedule("25 x 1.8 + 4 x 7")
    Schedule('4 x 7 Gy + 25 x 1.8 Gy')
    >>> Schedule([2, 2, 0]) == Schedule("400 cGy in 2") == Schedule([(2, 2)])
    True
    """

    groups: tuple[tuple[int, Number], ...]

    def __init__(self, course: str | Iterable[NumberLike | tuple[int, NumberLike]]) -> None:
        if isinstance(course, str):
            groups = read_course(course)
        elif isinstance(course, Iterable) and not isinstance(course, Mapping | bytes | bytearray):
            pairs = (
                item if isinstance(item, tuple) and len(item) == 2 else (1, item) for item in course
            )
            groups = [(whole_number(n), amount("a dose", dose, zero=True)) for n, dose in pairs]
        else:
            raise InputError('a schedule is a course such as "30 x 2 Gy", or a list of doses')
        field = Field()
        vars(self)["groups"] = _merged((count, field.adopt(dose)) for count, dose in groups)

    @classmethod
    def _of(cls, *groups: tuple[int, Number]) -> Schedule:
        """From computed doses, to which the limits on input do not apply."""
        schedule = cls.__new__(cls)
        vars(schedule)["groups"] = _merged(groups)
        return schedule

    @property
    def doses(self) -> tuple[Number, ...]:
        """Every non-zero dose, largest first."""
        return tuple(dose for count, dose in self.groups for _ in range(count))

    @property
    def fractions(self) -> int:
        """How many doses are not zero."""
        return sum(count for count, _ in self.groups)

    @cached_property
    def x(self) -> Number:
        """Σd, the total dose."""
        return sum((count * dose for count, dose in self.groups), ZERO)

    @cached_property
    def y(self) -> Number:
        """Σd²."""
        return sum((count * dose * dose for count, dose in self.groups), ZERO)

    def __str__(self) -> str:
        def written(dose: Number) -> str:
            exact = terminating(dose, 6) or text(dose)
            return f"({exact})" if " " in exact else exact

        return " + ".join(f"{n} x {written(dose)} Gy" for n, dose in self.groups) or "1 x 0 Gy"

    def __repr__(self) -> str:
        return f"Schedule({str(self)!r})"

    def _repr_latex_(self) -> str:
        parts = (rf"{n} \times \left({latex(dose)}\right)" for n, dose in self.groups)
        return rf"${' + '.join(parts) or 0}\ \mathrm{{Gy}}$"


def _merged(groups: Iterable[tuple[int, Number]]) -> tuple[tuple[int, Number], ...]:
    merged: list[tuple[int, Number]] = []
    given = (group for group in groups if group[0] and group[1])
    for count, dose in sorted(given, key=lambda group: group[1], reverse=True):
        if merged and merged[-1][1] == dose:
            count += merged.pop()[0]
        merged.append((count, dose))
    return tuple(merged)
