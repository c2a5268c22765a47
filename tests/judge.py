"""z3 as an independent judge of the full N-dose problem, (1) to (3) with bounds."""

import math
from fractions import Fraction
from functools import cache
from itertools import product

import sympy
import z3

from exactfrac import InfeasibleError, solve

X, Y = z3.Reals("x y")  # names for the two sums, which make z3 much faster


def to_z3(expression):
    """A SymPy polynomial, or a statement about such, in z3's terms."""
    expression = sympy.sympify(expression)
    if expression in (sympy.true, sympy.false):
        return z3.BoolVal(bool(expression))
    if expression.is_Rational:
        return z3.Q(expression.p, expression.q)
    if expression.is_Symbol:
        return z3.Real(expression.name)
    parts = [to_z3(argument) for argument in expression.args]
    if expression.is_Pow:
        assert expression.exp.is_Integer and expression.exp > 0
        return z3.Product([parts[0]] * int(expression.exp))
    build = {
        sympy.Add: z3.Sum,
        sympy.Mul: z3.Product,
        sympy.And: z3.And,
        sympy.Or: z3.Or,
        sympy.Not: z3.Not,
        sympy.Implies: z3.Implies,
        sympy.Equivalent: lambda a, b: a == b,
        sympy.Eq: lambda a, b: a == b,
        sympy.Ne: lambda a, b: a != b,
        sympy.Ge: lambda a, b: a >= b,
        sympy.Gt: lambda a, b: a > b,
        sympy.Le: lambda a, b: a <= b,
        sympy.Lt: lambda a, b: a < b,
    }
    return build[type(expression)](*parts)


class Undecided(Exception):
    """z3 gave no verdict in its time."""


def satisfiable(*facts, patience=(300, 3000, 20_000)):
    """z3's time depends wildly on the order of the variables, so each order gets a turn."""
    for milliseconds, order in product(patience, range(4)):
        solver = z3.With("qfnra-nlsat", variable_ordering_strategy=order).solver()
        solver.set("timeout", milliseconds)
        solver.add(*facts)
        if (verdict := solver.check()) != z3.unknown:
            return verdict == z3.sat
    raise Undecided


def _numeral(value):
    """A rational or a + b√r as one of z3's own algebraic numbers."""
    if isinstance(value, Fraction):
        return to_z3(value)
    a, b = map(to_z3, value.terms)
    return z3.simplify(a + b * z3.Sqrt(z3.RealVal(value.root.radicand)))


def _bed(sparing, ratio):
    rho = 0 if ratio == math.inf else 1 / ratio
    return to_z3(sparing) * X + to_z3(rho * sparing**2) * Y


@cache
def _shapes(n):
    """n sorted doses, and each shape that they can have, with a hint about its sums.

    z3 first proves each hint for itself, so a hint adds nothing to the problem but speed.
    """
    doses = [z3.Real(f"d{t}") for t in range(n)]
    facts = [a >= b for a, b in zip(doses, [*doses[1:], 0], strict=True)]
    facts += [z3.Sum(doses) == X, z3.Sum([d * d for d in doses]) == Y]
    shapes = {"any": (True, z3.And(X >= 0, Y <= X * X, X * X <= n * Y))}
    for k in range(1, n + 1):
        looks = z3.And(doses[k - 1] > 0, *(d == 0 for d in doses[k:]))
        shapes[k] = looks, z3.And(X > 0, Y == X * X if k == 1 else Y < X * X, X * X <= k * Y)
    equal = doses[0] == doses[-1]
    shapes["single"] = shapes[1]
    shapes["equal"] = equal, z3.And(X >= 0, X * X == n * Y)
    shapes["unequal"] = z3.Not(z3.Or(shapes[1][0], equal)), z3.And(X > 0, Y < X * X, X * X < n * Y)
    for looks, hint in shapes.values():
        assert not satisfiable(*facts, looks, z3.Not(hint))
    return doses, facts, shapes


def assert_z3_agrees(problem, **patience):
    """The optimal value, the set of regimes, and each possible number of non-zero doses."""
    doses, facts, shapes = _shapes(problem.fractions)
    bounds = [doses[-1] >= to_z3(problem.min_dose)]
    if problem.max_dose is not None:
        bounds.append(doses[0] <= to_z3(problem.max_dose))
    limits = [_bed(o.sparing, o.alpha_beta) <= to_z3(o.bed) for o in problem.organs]

    def possible(shape, *goal):
        """What the sums alone rule out, the doses do too; and z3 is quicker on the sums."""
        looks, hint = shapes[shape]
        return satisfiable(hint, *limits, *goal, **patience) and satisfiable(
            *facts, looks, *bounds, *limits, *goal, **patience
        )

    try:
        solution = solve(problem)
    except InfeasibleError:
        assert not possible("any")
        return None
    bed, best = _bed(1, problem.tumor.ratio), _numeral(solution.bed)
    assert not possible("any", bed > best)
    kinds = ("single", "equal", "unequal")
    assert solution.regimes == {kind for kind in kinds if possible(kind, bed == best)}
    for k in range(1, problem.fractions + 1):
        assert (solution.schedule_in(k) is not None) == possible(k, bed == best)
    return solution
