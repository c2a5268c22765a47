"""Taking roots: of a number, and of a polynomial with rational coefficients."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor, gcd, isqrt, lcm, prod

from exactfrac.exact.algebraic import (
    Algebraic,
    Number,
    Radical,
    Root,
    Scalar,
    coefficients,
    denominator,
    integer_root,
    magnitude,
    quotient,
    roots_of,
    sign,
    simplest,
)
from exactfrac.exact.polynomials import ZERO

ONE = Fraction(1)
SMALL_PRIMES = [n for n in range(2, 200) if all(n % d for d in range(2, isqrt(n) + 1))]
_PRIMORIAL = prod(SMALL_PRIMES)


def split_power(n: int, degree: int) -> tuple[int, int]:
    """(k, r) with n = k^degree·r > 0. Large factors may stay in r, unless it is a whole power."""
    outside, primes = 1, _PRIMORIAL
    while True:
        primes = gcd(n, primes)
        for power in range(1, degree):  # keep the primes that divide n once more
            primes = gcd(n // primes**power, primes)
        if primes == 1:
            break
        outside *= primes
        n //= primes**degree
    whole = integer_root(n, degree)
    return (outside * whole, 1) if whole**degree == n else (outside, n)


def surd(a: Scalar, b: Scalar, r: Scalar, d: Scalar) -> Number:
    """(a + b√r)/d. Square factors stay under the root until the number is written."""
    if not (b and r):
        return quotient(a, d)
    if type(a) is int and type(b) is int and type(r) is int and type(d) is int:
        if (whole := isqrt(r)) * whole == r:
            return Fraction(a + b * whole, d)
        return Algebraic(Radical(2, r), (Fraction(a, d), Fraction(b, d)))
    inverse = quotient(1, d)
    return a * inverse + b * inverse * sqrt(r)


def sqrt(value: Scalar) -> Number:
    """The square root of a number ≥ 0."""
    return root(value, 2, roots_of(value))


def root(value: Scalar, degree: int, known: Sequence[Root]) -> Number:
    """The root of prime degree of a number ≥ 0, in terms of the `known` roots if it can be."""
    value = simplest(ZERO + value)
    if sign(value) < 0:
        raise ValueError("the root of a negative number")
    if not value:
        return ZERO
    if known:
        found = _square_root(value, known) if degree == 2 else _odd_root(value, degree, known)
        if found is not None:
            return magnitude(found)
    scale = denominator(value)
    whole = value * scale**degree
    content = gcd(*(coefficient.numerator for coefficient in coefficients(whole)))
    outside, inside = split_power(content, degree)
    radicand = whole / outside**degree if isinstance(whole, Algebraic) else inside
    if isinstance(radicand, int) and radicand == 1:
        return Fraction(outside, scale)
    assert not isinstance(radicand, Fraction)
    return Algebraic(Radical(degree, radicand), (ZERO, Fraction(outside, scale)))


def _rational_root(value: Number, degree: int) -> Fraction | None:
    if isinstance(value, Algebraic) or value < 0:
        return None
    guess = Fraction(integer_root(value.numerator, degree), integer_root(value.denominator, degree))
    return guess if guess**degree == value else None


def _square_root(value: Number, known: Sequence[Root]) -> Number | None:
    """A square root of the number among the `known` roots, lowest first, which include its own.

    (u + v√r)² = a + b√r needs u² + v²r = a and 2uv = b, so u² = (a ± √(a² − b²r))/2.
    """
    if not known:
        return _rational_root(value, 2)
    *lower, top = known
    uses_top = isinstance(value, Algebraic) and value.root.key == top.key
    if not (isinstance(top, Radical) and top.degree == 2):
        return None if uses_top else _square_root(value, lower)
    if not (isinstance(value, Algebraic) and uses_top):
        if (u := _square_root(value, lower)) is not None:
            return u
        v = _square_root(value / top.radicand, lower)
        return None if v is None else v * Algebraic(top, (ZERO, ONE))
    a, b = value.terms
    if (norm := _square_root(a * a - b * b * top.radicand, lower)) is not None:
        for square in ((a + norm) / 2, (a - norm) / 2):
            if u := _square_root(square, lower):
                return Algebraic(top, (u, b / (2 * u)))
    return None


def _odd_root(value: Number, degree: int, known: Sequence[Root]) -> Number | None:
    """The root of a rational as a multiple of known ones of that degree: ∛12 = ∛2²·∛3."""
    products: list[Number] = [ONE]
    for other in known:
        if isinstance(other, Radical) and other.degree == degree and other.key[0] == 1:
            generator = Algebraic(other, (ZERO, ONE))
            products = [
                product * generator**power for product in products for power in range(degree)
            ]
    for product in products:
        if (factor := _rational_root(value / product**degree, degree)) is not None:
            return factor * product
    return None


class PolynomialRoot(Root):
    """`scale` times the real root number `index` of an irreducible integer polynomial.

    The scale makes it positive and an algebraic integer. The polynomial has no turning point
    in `interval`, which holds the scaled root and spans at most a factor of 2.
    """

    __slots__ = ("_narrow", "index", "interval", "monic", "polynomial", "scale")

    def __init__(
        self, polynomial: Sequence[int], index: int, low: Fraction, high: Fraction
    ) -> None:
        self.polynomial, self.index = tuple(polynomial), index
        self.degree = degree = len(polynomial) - 1
        self.key = (1, -degree, 1, self.polynomial, index)
        self.scale = scale = polynomial[-1] if high > 0 else -polynomial[-1]
        self.monic = [c * scale ** (degree - i) // polynomial[-1] for i, c in enumerate(polynomial)]
        low, high = sorted((low * scale, high * scale))
        while high > 2 * low or prod(self._slopes(low, high)) <= 0:
            middle = (low + high) / 2
            low, high = (middle, high) if self._at(middle) * self._at(low) > 0 else (low, middle)
        self.interval = self._narrow = (low, high)

    @property
    def modulus(self) -> list[Number]:
        return [Fraction(c) for c in self.monic]

    def _at(self, point: Fraction) -> Fraction:
        top, bottom = point.as_integer_ratio()
        total = 0
        for i, c in enumerate(reversed(self.monic)):
            total = total * top + c * bottom**i
        return Fraction(total, bottom**self.degree)

    def _slopes(self, low: Fraction, high: Fraction) -> tuple[Fraction, Fraction]:
        """Bounds on the derivative between two positive points, term by term."""
        terms = [
            (i * c * low ** (i - 1), i * c * high ** (i - 1)) for i, c in enumerate(self.monic)
        ]
        return sum(map(min, terms), ZERO), sum(map(max, terms), ZERO)

    def enclose(self, bits: int) -> tuple[int, int]:
        low, high = self._narrow
        while (high - low) * 2**bits > 1:  # Newton's method on intervals
            middle = (low + high) / 2
            value = self._at(middle)
            new_low, new_high = sorted(middle - value / slope for slope in self._slopes(low, high))
            new_low, new_high = max(low, new_low), min(high, new_high)
            grid = 4 << ceil(1 / (new_high - new_low)).bit_length()  # keeps the ends short
            low = max(low, Fraction(floor(new_low * grid), grid))
            high = min(high, Fraction(ceil(new_high * grid), grid))
        self._narrow = low, high
        return floor(low * 2**bits), ceil(high * 2**bits)


def real_roots(polynomial: Sequence[Fraction]) -> list[Number]:
    """The real roots, lowest first and with multiplicity. The constant coefficient is first."""
    import sympy

    scale = lcm(*(c.denominator for c in polynomial))
    whole = sympy.Poly([int(c * scale) for c in reversed(polynomial)], sympy.Symbol("x"))
    found: list[Number] = []
    for factor, multiplicity in whole.factor_list()[1]:
        f = [int(c) for c in reversed(factor.all_coeffs())]
        roots: list[Number] = []
        if len(f) == 2:
            roots = [Fraction(-f[0], f[1])]
        elif len(f) == 3:
            if (discriminant := f[1] ** 2 - 4 * f[0] * f[2]) > 0:
                roots = [surd(-f[1], side, discriminant, 2 * f[2]) for side in (-1, 1)]
        else:
            for index, (ends, _) in enumerate(factor.intervals(fast=True)):
                new = PolynomialRoot(f, index, *(Fraction(end.p, end.q) for end in ends))
                roots.append(Algebraic(new, (ZERO, Fraction(1, new.scale))))
        found += roots * multiplicity
    return sorted(found)
