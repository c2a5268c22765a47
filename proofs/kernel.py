"""The proof kernel. docs/proofs.md says what it trusts.

A proof assumes the lemma's hypotheses and the denial of its claim, and must refute every case
that arises. A case is what is known of the signs of some polynomials. There are four steps:

    Identity   both sides of a polynomial identity have the same sign
    Split      a polynomial is negative, zero or positive
    Whole      an integer is at most 0 or at least 1
    Use        an instance of an earlier lemma holds

A lemma `by_induction` is about any list of doses. The kernel forms its base case and its step.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, reduce
from itertools import product
from typing import Any

import sympy
from sympy import And, Eq, Implies, Ne, Not, Or

Signs = frozenset[int]
Case = dict[Any, Signs]
ANY: Signs = frozenset((-1, 0, 1))
_MEANING = {"==": {0}, "!=": {-1, 1}, ">": {1}, ">=": {0, 1}, "<": {-1}, "<=": {-1, 0}}

# S(p) is p, marked as a polynomial whose sign the step looks up, and learns more about.
S = sympy.Function("S")
d = sympy.Symbol("d", real=True)  # any one dose of the list
nonzero = sympy.Symbol("nonzero", integer=True)  # 1 if d is not 0, and else 0


class ProofError(Exception):
    """The steps do not prove the lemma."""


def need(condition: object, reason: str) -> None:
    if not condition:
        raise ProofError(reason)


@dataclass(frozen=True)
class Identity:
    left: Any
    right: Any


@dataclass(frozen=True)
class Split:
    polynomial: Any


@dataclass(frozen=True)
class Whole:
    polynomial: Any


@dataclass(frozen=True)
class Use:
    """With no lemma, it is the induction hypothesis, for other values of its free symbols."""

    lemma: Lemma | None
    values: Mapping[Any, Any] = field(default_factory=dict)


Step = Identity | Split | Whole | Use


@dataclass(frozen=True, eq=False)
class Lemma:
    """For all real values of its symbols (whole, for integer symbols), `given` implies `claim`.

    If it has `sums`, it is also for every finite list of doses d that all satisfy `each`: there a
    symbol in `sums` stands for the sum of its term over the list. `twin` is a change of fields
    that makes the lemma false.
    """

    title: str
    claim: Any
    proof: Sequence[Step]
    given: Sequence[Any] = ()
    sums: Mapping[Any, Any] = field(default_factory=dict)
    each: Sequence[Any] = ()
    by_induction: bool = False
    base: Sequence[Step] = ()
    twin: Mapping[str, Any] = field(default_factory=dict)

    @property
    def statement(self) -> Any:
        return Implies(And(*self.given), self.claim)


# Signs


def _allowed(part: Any) -> bool:
    if part.is_Symbol:  # SymPy would decide a relation by any other assumption, behind our back
        return part.assumptions0 in (d.assumptions0, nonzero.assumptions0)
    if part.is_Pow:
        return bool(part.exp.is_Integer and part.exp > 0)
    return bool(part.is_Add or part.is_Mul or part.is_Rational or part.func == S)


@cache
def _expanded(expression: Any) -> Any:
    expression = sympy.sympify(expression, strict=True)
    for part in sympy.preorder_traversal(expression):  # with its marks, or x/S(x) would cancel
        need(_allowed(part), f"{part} is not a polynomial in plain real symbols")
    return sympy.expand(expression.replace(S, lambda inner: inner))


@cache
def _normal(expression: Any) -> tuple[Any, int]:
    """(p, s) with the expression a positive multiple of s·p, so that -2p and p share an entry."""
    _, primitive = _expanded(expression).as_content_primitive()
    return (-primitive, -1) if primitive.could_extract_minus_sign() else (primitive, 1)


def known(case: Case, expression: Any) -> Signs:
    polynomial, side = _normal(expression)
    signs = {int(sympy.sign(polynomial))} if polynomial.is_Rational else case.get(polynomial, ANY)
    return frozenset(side * sign for sign in signs)


def narrowed(case: Case, expression: Any, signs: Iterable[int]) -> list[Case]:
    """The case with this added, or nothing if that is a contradiction."""
    polynomial, side = _normal(expression)
    left = known(case, expression).intersection(signs)
    return [case | {polynomial: frozenset(side * sign for sign in left)}] if left else []


def _plus(first: Signs, second: Signs) -> Signs:
    sums = (ANY if a * b < 0 else {a or b} for a, b in product(first, second))
    return frozenset().union(*sums)


def _times(first: Signs, second: Signs) -> Signs:
    return frozenset(a * b for a, b in product(first, second))


def possible(case: Case, term: Any) -> Signs:
    """The signs that a term can have, from those of its parts."""
    if term.is_Add or term.is_Mul:
        return reduce(
            _plus if term.is_Add else _times, (possible(case, part) for part in term.args)
        )
    if term.is_Pow:
        return frozenset(sign ** int(term.exp) for sign in possible(case, term.base))
    return known(case, term)


def assume(case: Case, statement: Any) -> list[Case]:
    """The cases in which a statement holds."""
    return _assume(case, sympy.to_nnf(statement, simplify=False))


def _assume(case: Case, statement: Any) -> list[Case]:
    if statement in (sympy.true, sympy.false):
        return [case] if statement else []
    if isinstance(statement, And):
        cases = [case]
        for part in statement.args:
            cases = [new for old in cases for new in _assume(old, part)]
        return cases
    if isinstance(statement, Or):
        cases = [new for part in statement.args for new in _assume(case, part)]
        return [case] if case in cases else cases
    need(getattr(statement, "rel_op", None) in _MEANING, f"{statement} is not a relation")
    return narrowed(case, statement.lhs - statement.rhs, _MEANING[statement.rel_op])


# Steps


def _identity(case: Case, step: Identity) -> list[Case]:
    left, right = (sympy.sympify(side, strict=True) for side in (step.left, step.right))
    need(_expanded(left) == _expanded(right), f"{left} = {right} is not an identity")
    if not possible(case, left) & possible(case, right):
        return []
    for marked in sympy.ordered(left.atoms(S) | right.atoms(S)):
        kept = [
            sign
            for sign in ANY
            for trial in narrowed(case, marked, [sign])
            if possible(trial, left) & possible(trial, right)
        ]
        if not kept:
            return []
        (case,) = narrowed(case, marked, kept)
    return [case]


def _integral(expression: Any) -> bool:
    polynomial = _expanded(expression)
    whole = all(number.is_Integer for number in polynomial.atoms(sympy.Rational))
    return whole and all(symbol.is_integer for symbol in polynomial.free_symbols)


def _put(statement: Any, values: Mapping[Any, Any]) -> Any:
    exact = {symbol: _expanded(value) for symbol, value in values.items()}
    need(all(symbol.is_Symbol for symbol in exact), "only a symbol can be given a value")
    need(all(_integral(exact[s]) for s in exact if s.is_integer), "an integer needs a whole value")
    return sympy.sympify(statement, strict=True).xreplace(exact)


def _symbols(expressions: Iterable[Any]) -> set[Any]:
    return set().union(*(sympy.sympify(e, strict=True).free_symbols for e in expressions))


Observer = Callable[[Case, Step, list[Case]], None]


class Kernel:
    """Checks lemmas in order. `observe` is shown each Identity, Split and Whole in each case."""

    def __init__(self, observe: Observer = lambda *_: None) -> None:
        self.proved: list[Lemma] = []
        self.observe = observe

    def check(self, lemma: Lemma) -> None:
        """Add the lemma to those proved, or raise ProofError."""
        per_dose = _symbols([*lemma.sums.values(), *lemma.each])
        need(not per_dose & set(lemma.sums), "what is said of one dose cannot depend on a sum")
        stated = _symbols([lemma.statement, *lemma.sums])
        need(all(map(_allowed, stated | per_dose)), "a symbol must be plain real, or plain integer")
        need(not stated & {d, nonzero}, "the statement cannot speak of one dose")
        need(
            all(_integral(term) for total, term in lemma.sums.items() if total.is_integer),
            "an integer must be a sum of integers",
        )
        for statement, steps, in_step in obligations(lemma):
            cases = assume({}, Not(statement))
            for step in steps:
                cases = self._after(cases, step, lemma, in_step)
            need(not cases, f"a case is left open: {cases[:1]}")
        self.proved.append(lemma)

    def _after(self, cases: list[Case], step: Step, lemma: Lemma, in_step: bool) -> list[Case]:
        if isinstance(step, Use):
            fact = self._instance(step, lemma, in_step)
            return [new for case in cases for new in assume(case, fact)]
        results = []
        for case in cases:
            if isinstance(step, Identity):
                after = _identity(case, step)
            elif isinstance(step, Split):
                after = [new for sign in ANY for new in narrowed(case, step.polynomial, [sign])]
            else:
                need(_integral(step.polynomial), f"{step.polynomial} is not an integer")
                after = narrowed(case, step.polynomial, (-1, 0))
                for positive in narrowed(case, step.polynomial, [1]):
                    after += narrowed(positive, step.polynomial - 1, (0, 1))
            self.observe(case, step, after)
            results += after
        return results

    def _instance(self, step: Use, lemma: Lemma, in_step: bool) -> Any:
        used, values = step.lemma or lemma, step.values
        need(used in self.proved if step.lemma else in_step, "a lemma is used before it is proved")
        if used.sums:  # it must be about the same list of doses
            need(in_step or not lemma.by_induction, "the base case has no list to use a lemma on")
            need(not {d, nonzero} & set(values), "a dose cannot be given a value")
            for total, term in used.sums.items():
                ours = lemma.sums.get(values.get(total, total))
                need(
                    ours is not None and _expanded(ours) == _expanded(_put(term, values)),
                    f"{total} is another sum here",
                )
            need(
                all(_put(fact, values) in lemma.each for fact in used.each),
                "the doses may not satisfy that lemma",
            )
            changed = _symbols([*used.sums.values(), *used.each]) & set(values)
            need(
                not _symbols(values[symbol] for symbol in changed) & {d, nonzero},
                "a constant of the list cannot depend on a dose",
            )
        return _put(used.statement, values)


def obligations(lemma: Lemma) -> Iterator[tuple[Any, Sequence[Step], bool]]:
    """What must be proved, by which steps, and whether it is the step of an induction."""
    if not lemma.by_induction:
        yield lemma.statement, lemma.proof, False
        return
    yield _put(lemma.statement, dict.fromkeys(lemma.sums, 0)), lemma.base, False
    longer = _put(lemma.statement, {total: total + term for total, term in lemma.sums.items()})
    counted = Or(And(Eq(d, 0), Eq(nonzero, 0)), And(Ne(d, 0), Eq(nonzero, 1)))
    about_d = [*lemma.each, *[counted] * (nonzero in _symbols(lemma.sums.values()))]
    yield Implies(And(lemma.statement, *about_d), longer), lemma.proof, True
