"""`verify`: the stand-alone checker, and the match of its problem with one of ours."""

from typing import Any

from exactfrac import checker
from exactfrac.errors import InputError
from exactfrac.model import Problem
from exactfrac.solver.certificate import mismatch
from exactfrac.solver.solution import problem_of


def verify(certificate: dict[str, Any], problem: Problem | None = None) -> bool:
    """Return True if the certificate proves its claim, and else raise CertificateError.

    With `problem`, the certificate must also be about that problem.

    >>> from exactfrac import example, solve
    >>> certificate = solve(example("unequal")).certificate()
    >>> verify(certificate, example("unequal"))
    True
    >>> certificate["multipliers"]["mu"] = "1"
    >>> verify(certificate)
    Traceback (most recent call last):
    exactfrac.checker.CertificateError: the identity fails in its terms in y
    """
    checker.verify(certificate)
    if problem is not None:
        problem = problem_of(problem)
        try:
            difference = mismatch(certificate, problem)
        except InputError as error:
            difference = f"its numbers are beyond those of any problem file ({error})"
        if difference:
            raise checker.CertificateError(f"it is about another problem: {difference}")
    return True
