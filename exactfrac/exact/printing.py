"""Writing a number: exactly, as text that SymPy reads or as LaTeX, and as a rounded decimal."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import gcd, prod
from typing import TypeAlias

from exactfrac.exact.algebraic import (
    Algebraic,
    Number,
    Radical,
    Root,
    Scalar,
    coefficients,
    simplest,
)
from exactfrac.exact.polynomials import ZERO
from exactfrac.exact.radicals import PolynomialRoot, split_power

Powers: TypeAlias = tuple[tuple[Root, int], ...]

_CHUNK = 4000  # Python, and so SymPy, reads at most 4,300 digits in one literal
_CHUNK_SIZE = 10**_CHUNK


def digits(n: int) -> str:
    """str(n) without Python's limit on its length."""
    return str(n) if abs(n) < _CHUNK_SIZE else str(Decimal(n))


def monomials(value: Scalar) -> Iterator[tuple[Powers, int | Fraction]]:
    """The number as a sum of rational multiples of products of roots."""
    if not isinstance(value, Algebraic):
        if value:
            yield (), value
        return
    root, outside = value.root, 1
    if isinstance(root, Radical) and isinstance(root.radicand, int):  # √12 is written 2√3
        outside, root = _reduced(root.degree, root.radicand)
    for power, term in enumerate(value.terms):
        for powers, coefficient in monomials(term):
            if power:
                powers, coefficient = (*powers, (root, power)), coefficient * outside**power
            yield powers, coefficient


@lru_cache(maxsize=64)  # the numbers of one report share a few roots
def _reduced(degree: int, radicand: int) -> tuple[int, Radical]:
    outside, inside = split_power(radicand, degree)
    return outside, Radical(degree, inside)


def text(value: Scalar) -> str:
    """The exact form, such as 15/4 + sqrt(105)/28."""
    if not isinstance(value, Algebraic):
        return _term(value, (), tex=False)
    return _written(value, tex=False)


def short_text(value: Number, most: int) -> str | None:
    """The exact form, if it has at most so many characters. A vast number is not even written."""
    if any(coefficient.denominator > _CHUNK_SIZE for coefficient in coefficients(value)):
        return None
    return written if len(written := text(value)) <= most else None


def latex(value: Scalar) -> str:
    return _written(value, tex=True)


def _written(value: Scalar, tex: bool) -> str:
    terms: dict[tuple[str, ...], Fraction] = {}
    for powers, coefficient in monomials(
        simplest(value) if isinstance(value, Algebraic) else value
    ):
        factors, under_root = [], 1
        for root, power in powers:
            if isinstance(root, PolynomialRoot):
                coefficient *= root.scale**power
            if isinstance(root, Radical) and root.degree == 2 and isinstance(root.radicand, int):
                common = gcd(under_root, root.radicand)  # √6·√10 is written 2√15
                coefficient *= common
                under_root = prod(n // common for n in (under_root, root.radicand))
            else:
                factors.append(_power(root, power, tex))
        if under_root > 1:
            factors.insert(0, _power(Radical(2, under_root), 1, tex))
        terms[tuple(factors)] = terms.get(tuple(factors), ZERO) + coefficient
    return _sum([_term(c, factors, tex) for factors, c in terms.items() if c])


def _sum(terms: list[str]) -> str:
    rest = (f" - {term[1:]}" if term[0] == "-" else f" + {term}" for term in terms[1:])
    return terms[0] + "".join(rest) if terms else "0"


def _term(coefficient: int | Fraction, factors: tuple[str, ...], tex: bool) -> str:
    top, bottom = abs(coefficient.numerator), coefficient.denominator
    parts = factors if top == 1 and factors else (_integer(top, tex), *factors)
    body = (" " if tex else "*").join(parts)
    if bottom != 1:
        below = _integer(bottom, tex)
        body = rf"\frac{{{body}}}{{{below}}}" if tex else f"{body}/{below}"
    return f"-{body}" if coefficient.numerator < 0 else body


def _integer(n: int, tex: bool) -> str:
    if tex or n < _CHUNK_SIZE:
        return digits(n)
    written = digits(n)
    ends = range(len(written), 0, -_CHUNK)
    chunks = (written[max(end - _CHUNK, 0) : end].lstrip("0") or "0" for end in ends)
    return f"({' + '.join(f'{chunk}*10**{i * _CHUNK}' for i, chunk in enumerate(chunks))})"


def _power(root: Root, power: int, tex: bool) -> str:
    def raised(base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{{{exponent}}}" if tex else f"{base}**{exponent}"

    if isinstance(root, PolynomialRoot):
        terms = [
            _term(c, (raised("x", i),) if i else (), tex)
            for i, c in enumerate(root.polynomial)
            if c
        ]
        name = r"\mathrm{CRootOf}" if tex else "CRootOf"
        return raised(f"{name}({_sum(terms[::-1])}, {root.index})", power)
    assert isinstance(root, Radical)
    inside = _written(root.radicand, tex)
    if root.degree == 2:
        return rf"\sqrt{{{inside}}}" if tex else f"sqrt({inside})"
    if tex:
        return raised(rf"\sqrt[{root.degree}]{{{inside}}}", power)
    return f"{inside if inside.isdigit() else f'({inside})'}**({power}/{root.degree})"


def decimal(value: Number, places: int) -> str:
    """Correctly rounded, with halves to even. No number but 0 is shown as 0.

    >>> [decimal(Fraction(n), 2) for n in ("2/3", "0.125", "-1e-30", "1e20")]
    ['0.67', '0.12', '-1.00e-30', '1.00e+20']
    """
    scaled = round(value * 10**places)
    if (scaled or not value) and abs(scaled) < 10 ** (12 + places):
        body = str(abs(scaled)).rjust(places + 1, "0")
        point = len(body) - places
        return f"{'-' * (scaled < 0)}{body[:point]}.{body[point:]}".rstrip(".")
    shift = 8
    while not (whole := int(abs(value) * 10**shift)):
        shift *= 2
    exponent = len(digits(whole)) - 1 - shift
    if abs(round(value / Fraction(10) ** exponent * 100)) == 1000:
        exponent += 1
    return f"{decimal(value / Fraction(10) ** exponent, 2)}e{exponent:+03}"


def terminating(value: Number, places: int) -> str | None:
    """The number as an exact decimal of at most so many places, if it is one."""
    if isinstance(value, Algebraic) or 10**places % value.denominator or abs(value) >= 10**12:
        return None
    return decimal(value, places).rstrip("0").rstrip(".")


def brief(value: Number, places: int = 4) -> str:
    """The exact decimal if it is short, and else a rounded one."""
    return terminating(value, places) or decimal(value, places)
