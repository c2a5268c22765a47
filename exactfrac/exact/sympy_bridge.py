"""Numbers to and from SymPy, by their structure: nothing is evaluated or parsed by SymPy."""

from fractions import Fraction
from typing import Any

import sympy

from exactfrac.errors import InputError
from exactfrac.exact.algebraic import Algebraic, Number, Radical, Scalar, magnitude, simplest
from exactfrac.exact.field import TOO_DEEP, Field, sized
from exactfrac.exact.grammar import number
from exactfrac.exact.polynomials import ZERO
from exactfrac.exact.printing import monomials
from exactfrac.exact.radicals import PolynomialRoot, real_roots
from exactfrac.limits import MAX_DEGREE, MAX_NESTING

_X = sympy.Symbol("x")
_LONG = 10**300  # beyond this SymPy's search for square factors is slow


def to_sympy(value: Scalar) -> Any:
    if isinstance(value, Algebraic):
        value = simplest(value)
    terms = []
    for powers, coefficient in monomials(value):
        term = sympy.Rational(coefficient.numerator, coefficient.denominator)
        for root, power in powers:
            if isinstance(root, Radical):
                quick = not isinstance(root.radicand, int) or root.radicand < _LONG
                exponent = sympy.Rational(power, root.degree)
                factor = sympy.Pow(to_sympy(root.radicand), exponent, evaluate=quick)
                term = sympy.Mul(term, factor, evaluate=quick)
            else:
                assert isinstance(root, PolynomialRoot)
                polynomial = sympy.Poly(root.polynomial[::-1], _X)
                term *= (root.scale * sympy.CRootOf(polynomial, root.index)) ** power
        terms.append(term)
    return sympy.Add(*terms)


def from_sympy(expression: Any) -> Number:
    return simplest(_convert(expression, Field(), 0))


def _convert(expression: Any, field: Field, depth: int) -> Number:
    if depth > 3 * MAX_NESTING:  # a level of text is at most a sum, a product and a power
        raise InputError(f"a number may be nested at most {MAX_NESTING} deep")

    def part(inner: Any) -> Number:
        return _convert(inner, field, depth + 1)

    if expression.is_Rational:
        return sized(Fraction(int(expression.p), int(expression.q)))
    if expression.is_Float:
        return number(str(expression))
    if expression.is_Add or expression.is_Mul:
        total: Number = ZERO if expression.is_Add else Fraction(1)
        for argument in map(part, expression.args):
            total = sized(total + argument if expression.is_Add else total * argument)
        return total
    if expression.is_Pow:
        base = part(expression.base)
        if base < 0 and not expression.exp.is_Integer:
            raise InputError("SymPy's root of a negative number is not real; use real_root")
        return field.power(base, part(expression.exp))
    if isinstance(expression, sympy.CRootOf):
        polynomial = [Fraction(int(part(c))) for c in reversed(expression.poly.all_coeffs())]
        return field.polynomial_root(polynomial, expression.index)
    if isinstance(expression, sympy.AlgebraicNumber):
        return part(expression.as_expr())
    if isinstance(expression, sympy.Abs):
        return magnitude(part(expression.args[0]))
    if expression in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return part(expression.expand(func=True))
    if isinstance(expression, sympy.cos | sympy.sin | sympy.tan):
        turn = expression.args[0] / sympy.pi
        if turn.is_Rational:
            angle = Fraction(int(turn.p), int(turn.q))
            if isinstance(expression, sympy.cos):
                return field.adopt(_cosine(angle))
            sine = field.adopt(_cosine(Fraction(1, 2) - angle))
            if isinstance(expression, sympy.sin):
                return sine
            return field.divide(sine, field.adopt(_cosine(angle)))
    raise InputError(
        f"SymPy's {type(expression).__name__} is not a real algebraic number that can be read; "
        "build the number from rationals, roots and CRootOf"
    )


def _cosine(angle: Fraction) -> Number:
    """cos(kπ/n). The roots of Chebyshev's Uₙ₋₁ are these for k = n−1, ..., 1, in rising order."""
    k, n = abs((angle + 1) % 2 - 1).as_integer_ratio()
    if n == 1:
        return Fraction((-1) ** k)
    if n > 4 * MAX_DEGREE:
        raise InputError(TOO_DEEP)
    chebyshev = sympy.chebyshevu_poly(n - 1, _X, polys=True).all_coeffs()
    return real_roots([Fraction(int(c)) for c in reversed(chebyshev)])[n - 1 - k]
