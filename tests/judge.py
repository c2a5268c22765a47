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
        return (
            z3.ToReal(z3.Int(expression.name))
            if expression.is_integer
            else z3.Real(expression.name)
        )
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


def satisfiable(*facts):
    """z3's time depends wildly on the order of the variables, so each order gets a turn."""
    for milliseconds, order in product((300, 3000, 60_000), (0, 1, 2, 3, 4, 5)):
        solver = z3.With("qfnra-nlsat", variable_ordering_strategy=order).solver()
        solver.set("timeout", milliseconds)
        solver.add(*facts)
        if (verdict := solver.check()) != z3.unknown:
            return verdict == z3.sat
    raise AssertionError("z3 gave no verdict")


def _numeral(value):
    """A rational or a + b√r as one of z3's own algebraic numbers."""
    if isinstance(value, Fraction):
        return to_z3(value)
    a, b = map(to_z3, value.terms)
    return z3.simplify(a + b * z3.Sqrt(z3.RealVal(value.root.radicand)))


@cache
def _norms(n):
    """A hint that z3 first proves for itself, so it adds nothing to the problem but speed."""
    doses = [z3.Real(f"d{t}") for t in range(n)]
    x, y = z3.Sum(doses), z3.Sum([d * d for d in doses])
    assert not satisfiable(*(d >= 0 for d in doses), z3.Or(y > x * x, x * x > n * y))
    return z3.And(X >= 0, Y <= X * X, n * Y >= X * X)


def _bed(sparing, ratio):
    rho = 0 if ratio == math.inf else 1 / ratio
    return to_z3(sparing) * X + to_z3(rho * sparing**2) * Y


def assert_z3_agrees(problem):
    """The optimal value, the set of regimes, and each possible number of non-zero doses."""
    n = problem.fractions
    doses = [z3.Real(f"d{t}") for t in range(n)]
    feasible = [a >= b for a, b in zip(doses, [*doses[1:], to_z3(problem.min_dose)], strict=True)]
    feasible += [z3.Sum(doses) == X, z3.Sum([d * d for d in doses]) == Y]
    feasible.append(_norms(n))
    if problem.max_dose is not None:
        feasible.append(doses[0] <= to_z3(problem.max_dose))
    limits = [_bed(o.sparing, o.alpha_beta) <= to_z3(o.bed) for o in problem.organs]
    feasible += limits
    try:
        solution = solve(problem)
    except InfeasibleError:
        assert not satisfiable(*feasible)
        return None
    bed, best = _bed(1, problem.tumor.ratio), _numeral(solution.bed)
    # What a part of the constraints rules out, all of them do; and z3 is quicker on the part.
    assert not (satisfiable(*limits, _norms(n), bed > best) and satisfiable(*feasible, bed > best))

    def exactly(k):
        return z3.And(doses[k - 1] > 0, *(d == 0 for d in doses[k:]))

    single, equal = exactly(1), doses[0] == doses[-1]
    kinds = {"single": single, "equal": equal, "unequal": z3.Not(z3.Or(single, equal))}
    assert solution.regimes == {
        kind for kind, looks in kinds.items() if satisfiable(*feasible, bed == best, looks)
    }
    for k in range(1, n + 1):
        assert (solution.schedule_in(k) is not None) == satisfiable(
            *feasible, bed == best, exactly(k)
        )
    return solution
