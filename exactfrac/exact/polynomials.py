"""Polynomials as lists of exact coefficients, the constant first."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Any

# Coefficients are Fractions or Algebraic numbers, which are themselves built on this module.
Polynomial = list[Any]

ZERO = Fraction(0)


def trimmed(f: Sequence[Any]) -> Polynomial:
    """Without leading coefficients that are zero, also if only in disguise."""
    result = list(f)
    while result and not result[-1]:
        result.pop()
    return result


def add(f: Sequence[Any], g: Sequence[Any]) -> Polynomial:
    return [a + b for a, b in zip_longest(f, g, fillvalue=ZERO)]


def multiply(f: Sequence[Any], g: Sequence[Any]) -> Polynomial:
    product: Polynomial = [None] * (len(f) + len(g) - 1) if f and g else []
    for i, a in enumerate(f):
        for j, b in enumerate(g, i):
            product[j] = a * b if product[j] is None else product[j] + a * b
    return product


def divide(f: Sequence[Any], g: Sequence[Any]) -> tuple[Polynomial, Polynomial]:
    """Quotient and remainder of f by a monic g."""
    remainder, quotient = list(f), []
    while len(remainder) >= len(g):
        lead = remainder.pop()
        quotient.append(lead)
        for i, b in enumerate(g[:-1], len(remainder) - len(g) + 1):
            remainder[i] -= lead * b
    return quotient[::-1], trimmed(remainder)


def euclid(f: Sequence[Any], modulus: Sequence[Any]) -> tuple[Polynomial, Polynomial]:
    """The monic g = gcd(f, modulus), and s with s·f ≡ g modulo the monic `modulus`."""
    g, h = list(modulus), trimmed(f)
    s: Polynomial = []
    t: Polynomial = [Fraction(1)]
    while h:
        unit = 1 / h[-1]
        h, t = [*(c * unit for c in h[:-1]), Fraction(1)], [c * unit for c in t]
        quotient, remainder = divide(g, h)
        g, h, s, t = h, remainder, t, add(s, multiply([-c for c in quotient], t))
    return g, s
