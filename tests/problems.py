"""Problems for the tests: the base case, planted optima, and seeded degenerate ones."""

import math
from fractions import Fraction as F
from itertools import pairwise

from exactfrac import Organ, Problem, Tumor

BASE = [(2, 1, 90), (6, "1/2", 20)]  # the limits cross at x = 30, y = 120
REGIME_SETS = [
    {"single"},
    {"equal"},
    {"unequal"},
    {"single", "unequal"},
    {"equal", "unequal"},
    {"single", "equal", "unequal"},
]
TINY = F(1, 10**30)


def make(n, ratio, organs=BASE, **settings):
    """Each organ is (α/β, sparing, BED), and α is 0.3."""
    listed = [Organ(f"o{i}", alpha_beta=r, sparing=s, bed=b) for i, (r, s, b) in enumerate(organs)]
    return Problem(n, Tumor(alpha="0.3", alpha_beta=ratio), listed, **settings)


def through(rng, x, y, ratio):
    """An organ with this effective ratio whose limit passes through (x, y)."""
    s = F(rng.randint(1, 12), 8)
    return (math.inf, s, s * x) if ratio == math.inf else (ratio * s, s, s * (x + y / ratio))


def planted(rng, regimes, n):
    """A problem with these regimes, its optimal BED, and its frontier from A to D.

    The frontier is drawn first: A and D on their parabolas, and a corner above their chord.
    """
    c = F(rng.randint(4, 16), 4)
    # c√n < γ < nc, so that the chord falls
    gamma = rng.choice([g for g in (c * k / 8 for k in range(8, 8 * n)) if g * g > n * c * c])
    a, d = (gamma, gamma**2), (n * c, n * c * c)
    points = [a, d]
    if len(regimes) < 3:
        along, above = F(rng.randint(1, 9), 10), F(rng.randint(1, 9), 10)
        chord = a[1] + along * (d[1] - a[1])
        points.insert(1, (a[0] + along * (d[0] - a[0]), chord + above * (a[1] - chord)))
    ratios = [(p[1] - q[1]) / (q[0] - p[0]) for p, q in pairwise(points)]
    low, high = ratios[0], ratios[-1]
    organs = [through(rng, *point, ratio) for point, ratio in zip(points, ratios, strict=False)]
    extras = [  # a duplicate, and limits that only touch a vertex
        through(rng, *a, low),
        through(rng, *a, low / 2),
        through(rng, *d, 2 * high),
        through(rng, *d, math.inf),
        through(rng, *points[1], (low + high) / 2),
        through(rng, d[0] + 1, d[1], high),
    ]
    organs += rng.sample(extras, rng.randint(0, 4))
    rng.shuffle(organs)
    share = rng.choice([TINY, F(1, 2), 1 - TINY])
    if regimes == {"single"}:
        ratio, best = low * share, a
    elif regimes == {"equal"}:
        ratio, best = high / share, d
    elif regimes == {"unequal"}:
        ratio, best = low + share * (high - low), points[1]
    else:
        ratio, best = (low, a) if "single" in regimes else (high, d)
    return make(n, ratio, organs), best[0] + best[1] / ratio, points


def degenerate(rng, n, bounds):
    """Limits through a few small schedules, with few slopes: ties abound, some 10⁻³⁰ off."""

    def nudged(value):
        return value + rng.choice([0] * 8 + [TINY, -TINY])

    doses = [F(1), F(2), F(3), F(4), F(6), F(8)]
    ratios = [F(1), F(2), F(3), F(4), F(6), F(12), math.inf]
    points = []
    for _ in range(2):
        course = rng.choice(
            [[rng.choice(doses[3:])], [rng.choice(doses[:3])] * n, rng.choices(doses, k=min(n, 3))]
        )
        points.append((sum(course), sum(d * d for d in course)))
    (x0, y0), (x1, y1) = points
    chosen = rng.sample(ratios, 3)
    if (y0 - y1) * (x1 - x0) > 0:
        chosen += [(y0 - y1) / (x1 - x0)] * 2
    organs = []
    for _ in range(rng.randint(1, 5)):
        r, s, b = through(rng, *rng.choice(points), rng.choice(chosen))
        organs.append((r, s, nudged(b)))
    if rng.random() < 0.1:
        organs.append((3, 0, 10))
    settings = {}
    if bounds:
        low, high = sorted([nudged(rng.choice([F(1, 2), *doses[:3]])), nudged(rng.choice(doses))])
        settings = rng.choice(
            [{"max_dose": high}] * 2 + [{"min_dose": low}, {"min_dose": low, "max_dose": high}]
        )
    ratio = rng.choice([*chosen, F(5)])
    return make(n, ratio if ratio == math.inf else nudged(ratio), organs, **settings)


def assert_feasible(problem, schedule):
    """By the paper's formula (2), from the inputs as they were given."""
    groups = schedule.groups
    assert schedule.fractions == problem.fractions or (
        schedule.fractions < problem.fractions and problem.min_dose == 0
    )
    assert all(
        dose > 0 and problem.min_dose <= dose <= (problem.max_dose or dose) for _, dose in groups
    )
    for organ in problem.organs:
        rho = 0 if organ.alpha_beta == math.inf else 1 / organ.alpha_beta
        s = organ.sparing
        assert sum(k * (s * d + rho * s * s * d * d) for k, d in groups) <= organ.bed


def tumour_bed(problem, schedule):
    ratio = problem.tumor.ratio
    return sum(k * (d + (0 if ratio == math.inf else d * d / ratio)) for k, d in schedule.groups)
