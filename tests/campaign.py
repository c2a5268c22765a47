"""python -m tests.campaign COUNT [SEED]: degenerate and nearly degenerate problems, at length.

Half have dose bounds. Every certificate must verify, every infeasible problem must break a limit
at its least doses, and z3 judges one in 50, with N of 3 or less.
"""

import random
import sys
from collections import Counter

from exactfrac import InfeasibleError, check, solve, verify
from tests.judge import Undecided, assert_z3_agrees
from tests.problems import REGIME_SETS, degenerate, planted


def main(count, seed=0):
    rng, tally = random.Random(seed), Counter()
    for index in range(count):
        judged = index % 100 < 2
        n = rng.choice([1, 2, 3] if judged else [1, 2, 3, 4, 5, 6, 9, 12, 35])
        regimes = rng.choice(REGIME_SETS) if index % 10 == 4 and n > 1 else None
        problem = planted(rng, regimes, n)[0] if regimes else degenerate(rng, n, index % 2)
        try:
            solution = solve(problem)
        except InfeasibleError:
            assert not check(problem, [(n, problem.min_dose)]).feasible, problem
            tally["infeasible"] += 1
        else:
            assert verify(solution.certificate(), problem), problem
            assert regimes in (None, solution.regimes), problem
            tally["verified: " + ", ".join(sorted(solution.regimes))] += 1
        if judged:
            try:
                assert_z3_agrees(problem, patience=(300,))
                tally["z3 agrees"] += 1
            except Undecided:
                tally["z3 undecided"] += 1
    for outcome, number in sorted(tally.items()):
        print(f"{number:8} {outcome}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
