"""Histograms as a table: one shared dose column, or a dose and a volume column per structure."""

import re
from fractions import Fraction
from itertools import islice

from exactfrac.errors import InputError
from exactfrac.readers import grid
from exactfrac.readers.dvh_units import CUBIC, Given, reading
from exactfrac.readers.grid import Row
from exactfrac.readers.histogram import Structure
from exactfrac.readers.numerals import decimal_marks

_NUMERIC = re.compile(r"-?[0-9][0-9.,]*([eE][-+]?[0-9]+)?")
_UNIT = re.compile(
    rf"(?:^|[ _]|(?=[(\[]))[(\[]? ?(c?gy|%|{CUBIC})(?: of ([0-9.,]+) ?(?:{CUBIC}))? ?[)\]]?$",
    re.IGNORECASE,
)
_DOSE = re.compile(r"(?:^|[ _])(?:relative |absolute )?dose$", re.IGNORECASE)
_VOLUME = re.compile(
    r"(?:_DvhArray)?(?:^|[ _])(?:relative |absolute )?(?:volume|vol\.?|value)$", re.IGNORECASE
)
_PERSONAL = re.compile(r"\W*(patient|mrn\b|name\b|id\b)", re.IGNORECASE)


def read_columns(text: str, given: Given) -> list[Structure] | None:
    """The structures, or None if the text is not such a table."""
    text, candidates = grid.delimiters(text)
    for delimiter in candidates:
        try:
            head = list(islice(grid.split_rows(text, delimiter), grid.HEADER_SEARCH))
        except InputError:
            continue
        for at, (_, cells) in enumerate(head[:-1]):
            if len(cells) > 1 and _is_dose(_first(cells)) and _is_data(head[at + 1][1]):
                if any("differential" in cell.lower() for _, row in head[: at + 1] for cell in row):
                    raise InputError(
                        "a table of columns must be cumulative, but this is differential"
                    )
                above = (
                    head[at - 1][1] if at and not _PERSONAL.match(_first(head[at - 1][1])) else []
                )
                body = list(islice(grid.split_rows(text, delimiter), at + 1, None))
                return _structures(cells, above, body, given)
    return None


def _first(cells: list[str]) -> str:
    return next(cell for cell in cells if cell)


def _is_data(cells: list[str]) -> bool:
    return sum(bool(_NUMERIC.fullmatch(cell)) for cell in cells) > 1


def _split(heading: str) -> tuple[str, str | None, str | None]:
    """'Cord Value (% of 30.8 cc)' is ('Cord Value', '%', '30.8')."""
    heading = heading[:300]
    unit = _UNIT.search(heading)
    return (heading[: unit.start()].strip(), unit[1], unit[2]) if unit else (heading, None, None)


def _is_dose(heading: str) -> bool:
    words, unit, _ = _split(heading)
    return bool(_DOSE.search(words)) or (not words and (unit or "").lower().endswith("gy"))


def _structures(
    headings: list[str], above: list[str], body: list[Row], given: Given
) -> list[Structure]:
    used = [i for i, heading in enumerate(headings) if heading]
    above = above + [""] * len(headings)
    if len(used) % 2 == 0 and all(_is_dose(headings[i]) for i in used[::2]):
        pairs = list(zip(used[::2], used[1::2], strict=True))
    else:
        doses = [i for i in used if i == used[0] or _DOSE.match(_split(headings[i])[0])]
        shared = min(doses, key=lambda i: _split(headings[i])[1] == "%")
        pairs = [(shared, i) for i in used if i not in doses]
    for number, cells in body:
        if any(cells[used[-1] + 1 :]):
            raise InputError(f"row {number} has more cells than there are headings")
    marks = decimal_marks({cell for _, cells in body for cell in cells})
    structures = []
    for dose_at, volume_at in pairs:
        dose_words, dose_unit, _ = _split(headings[dose_at])
        words, volume_unit, volume = _split(headings[volume_at])
        name = (
            _VOLUME.sub("", words)
            or above[volume_at]
            or above[dose_at]
            or _DOSE.sub("", dose_words)
        )
        name = name.strip() or f"column {volume_at + 1}"
        gray, in_cc = given.gray(dose_unit), given.in_cc(volume_unit)
        try:
            points = tuple((dose * gray, v) for dose, v in _points(body, dose_at, volume_at, marks))
            structures.append(Structure(name, points, in_cc, reading(volume or "", marks)))
        except InputError as error:
            structures.append(Structure(name, fault=str(error)))
    return structures


def _points(
    body: list[Row], dose_at: int, volume_at: int, marks: set[str]
) -> list[tuple[Fraction, Fraction]]:
    points = []
    for number, cells in body:
        if volume_at < len(cells) and cells[volume_at]:  # a short curve leaves its cells empty
            dose, volume = reading(cells[dose_at], marks), reading(cells[volume_at], marks)
            if dose is None or volume is None:
                cell = grid.cell_name(number, dose_at if dose is None else volume_at)
                raise InputError(f"cell {cell} is not a number of 0 or more")
            points.append((dose, volume))
    return points
