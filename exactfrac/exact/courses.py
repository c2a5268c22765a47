"""Reading a course: "60 Gy in 30", "30 x 2", "200 cGy x 30", or a sum of such."""

import re

from exactfrac.errors import InputError, quoted
from exactfrac.exact.algebraic import Algebraic, Number
from exactfrac.exact.grammar import NumberLike, number
from exactfrac.limits import MAX_FRACTIONS, MAX_NUMBER_TEXT

_FORMS = 'write it like "60 Gy in 30", "30 x 2 Gy" or "25 x 1.8 Gy + 4 x 7 Gy"'
_UNIT = re.compile(r"(?i)(c?)gy$")
_COUNTED = re.compile(r"(?i)(fractions?|sessions?|fx|fr|f|#)$")


def whole_number(value: NumberLike) -> int:
    """A count of fractions."""
    count = number(value)
    if isinstance(count, Algebraic) or count.denominator != 1 or count < 1:
        raise InputError(
            f"a number of fractions is a whole number from 1, not {quoted(str(count))}"
        )
    if count > MAX_FRACTIONS:
        raise InputError(f"a number of fractions may be at most {MAX_FRACTIONS:,}")
    return int(count)


def read_course(text: str, needs_unit: bool = False) -> list[tuple[int, Number]]:
    """The (count, dose per fraction in Gy) of each part. Without a unit the count comes first."""
    if len(text) > MAX_NUMBER_TEXT:
        raise InputError(f"a course may be at most {MAX_NUMBER_TEXT} characters long")
    try:
        return [_part(part, needs_unit) for part in _split(text, r"(?<![0-9.][eE])\+")]
    except InputError as error:
        raise InputError(f"cannot read the course {quoted(text)}: {error}") from None


def read_dose(text: str) -> tuple[Number, bool]:
    """A dose in Gy, and whether it carried a unit."""
    unit = _UNIT.search(text)
    dose = number(text[: unit.start()].strip() if unit else text)
    if dose < 0:
        raise InputError("a dose cannot be negative")
    return dose / 100 if unit and unit[1] else dose, unit is not None


def _split(text: str, separator: str) -> list[str]:
    """Split at the separators that stand outside brackets."""
    parts, start, depth = [], 0, 0
    for match in re.finditer(rf"[()]|{separator}", text, re.IGNORECASE):
        if match[0] in "()":
            depth += 1 if match[0] == "(" else -1
        elif depth == 0:
            parts.append(text[start : match.start()].strip())
            start = match.end()
    return [*parts, text[start:].strip()]


def _part(text: str, needs_unit: bool) -> tuple[int, Number]:
    text = re.sub(r"(?i)gy\s*/", "Gy in ", text)
    if is_total := len(sides := _split(text, r"(?<![a-xz])in(?![a-z])")) == 2:
        dose_text, count_text = sides
    elif len(sides := _split(text, r"(?<!f)x|×")) == 2 or len(sides := _split(text, r"\*")) == 2:
        dose_first = _UNIT.search(sides[0]) or _COUNTED.search(sides[1])
        dose_text, count_text = sides if dose_first else sides[::-1]
    else:
        raise InputError(f"each part needs a dose and a number of fractions; {_FORMS}")
    dose, has_unit = read_dose(dose_text)
    if needs_unit and not has_unit:
        raise InputError(f"the dose needs its unit, Gy or cGy; {_FORMS}")
    try:
        count = whole_number(_COUNTED.sub("", count_text).strip())
    except InputError as error:
        raise InputError(
            f"{error}{'' if has_unit else '; without a unit the count is first'}"
        ) from None
    return count, dose / count if is_total else dose
