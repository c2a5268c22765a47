"""python -m proofs: check every lemma and counterexample, and print each with its verdict."""

import sys
import textwrap
from collections.abc import Iterator
from typing import Any

import sympy

from exactfrac import CertificateError
from proofs import bounds, doses, norms, regimes, theorem
from proofs.counterexamples import COUNTEREXAMPLES
from proofs.kernel import Kernel, Lemma, ProofError

LEMMAS = [lemma for chapter in (norms, doses, theorem, regimes, bounds) for lemma in chapter.LEMMAS]


def _words(statement: Any, nested: bool = False) -> str:
    links = {
        sympy.And: " and ",
        sympy.Or: " or ",
        sympy.Implies: " implies ",
        sympy.Equivalent: " iff ",
    }
    if type(statement) in links:
        joined = links[type(statement)].join(_words(part, True) for part in statement.args)
        return f"({joined})" if nested else joined
    sign = "=" if statement.rel_op == "==" else statement.rel_op
    return f"{statement.lhs} {sign} {statement.rhs}".replace("**", "^")


def _statement(lemma: Lemma) -> Iterator[str]:
    if lemma.sums:
        each = " with " + " and ".join(map(_words, lemma.each)) if lemma.each else ""
        sums = ", ".join(f"{total} = sum({term})" for total, term in lemma.sums.items())
        yield f"for any number of doses d{each}, and {sums}".replace("**", "^")
    if lemma.given:
        yield "given " + ", ".join(_words(fact, True) for fact in lemma.given)
    yield _words(lemma.claim)


def _show(verdict: str, title: str, lines: list[str]) -> None:
    print(textwrap.fill(title, 80, initial_indent=f"{verdict:8}", subsequent_indent=" " * 8))
    for line in lines:
        print(textwrap.fill(line, 80, initial_indent=" " * 10, subsequent_indent=" " * 12))


def main() -> int:
    kernel, failures = Kernel(), 0
    for lemma in LEMMAS:
        try:
            kernel.check(lemma)
            _show("proved", lemma.title, list(_statement(lemma)))
        except ProofError as error:
            failures += 1
            _show("FAILED", lemma.title, [*_statement(lemma), str(error)])
    for counterexample in COUNTEREXAMPLES:
        try:
            _show("shown", counterexample.__doc__ or "", [counterexample()])
        except (ProofError, CertificateError) as error:
            failures += 1
            _show("FAILED", counterexample.__doc__ or "", [str(error)])
    print(f"\n{len(LEMMAS)} lemmas and {len(COUNTEREXAMPLES)} examples checked; {failures} failed.")
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
