"""A problem worked as a textbook would, from its solution and its checked certificate."""

from fractions import Fraction
from itertools import chain

from exactfrac.analysis.thresholds import threshold, thresholds
from exactfrac.errors import InputError, quoted, suggestion
from exactfrac.exact.algebraic import Number
from exactfrac.exact.polynomials import ZERO
from exactfrac.exact.printing import brief, terminating
from exactfrac.exact.radicals import ONE
from exactfrac.model import Organ, Problem
from exactfrac.model.values import reciprocal
from exactfrac.solver.frontier import equal_dose
from exactfrac.solver.multipliers import multipliers
from exactfrac.solver.solution import Solution, solution_of
from exactfrac.verification import verify
from exactfrac.views import markup, phrases, terminal
from exactfrac.views.document import (
    Block,
    Factor,
    Heading,
    Lines,
    Table,
    Text,
    Value,
    formulas,
    joined,
    say,
)
from exactfrac.views.phrases import course, factor

FORMATS = ("text", "markdown", "latex", "html")
TITLE = "The fractionation problem, worked exactly"


def explain(problem: Problem | Solution, format: str = "text") -> str:
    """The worked solution as "text", "markdown", "latex", or one "html" page with a slider.

    >>> from exactfrac import example
    >>> "Two doses are not enough" in explain(example("unequal"))
    True
    """
    if format not in FORMATS:
        raise InputError(f"there is no format {quoted(format)}; {suggestion(format, FORMATS)}")
    solution = solution_of(problem)
    verify(solution.certificate())
    sections = (
        _model,
        _two_variables,
        _extremes,
        _programme,
        _optimum,
        _regimes,
        _doses,
        _certificate,
    )
    blocks = [block for section in sections for block in section(solution)]
    if format == "html":
        from exactfrac.views.page import page

        return page(TITLE, solution, blocks)
    if format == "text":
        return terminal.render(blocks)
    return (
        markup.as_latex(TITLE, blocks) if format == "latex" else markup.as_markdown(TITLE, blocks)
    )


def _ends(solution: Solution) -> list[tuple[Organ, int]]:
    """The constraints to show: of very many, those that touch the frontier."""
    redundant = set(solution.redundant)
    ends = [(organ, end) for organ in solution.problem.organs for end in range(len(organ.ratios))]
    return phrases.foremost(ends, [organ.name not in redundant for organ, _ in ends])


def _name(organ: Organ, end: int) -> Text:
    return (
        say("{} (α/β {})", organ.name, phrases.ratio(organ.ratios[end]))
        if organ.ratios[1:]
        else say("{}", organ.name)
    )


def _row(organ: Organ, end: int) -> tuple[Number, Number, Number]:
    """(p, q, b) of the constraint (2)."""
    ratio, s = organ.ratios[end], organ.sparing
    return s, s * s * reciprocal(ratio), organ._right_side(ratio)


def _linear(p: Number, q: Number, between: str = " + ") -> Text:
    terms = (
        say(name) if c == 1 else say("{}·" + name, Factor(c))
        for c, name in ((p, "x"), (q, "y"))
        if c
    )
    return joined(terms, between) if p or q else say("0")


def _objective(problem: Problem) -> tuple[Number, Number]:
    alpha = problem.tumor.alpha or ONE
    return alpha, alpha * problem.tumor.rho


def _model(solution: Solution) -> list[Block]:
    problem, ends = solution.problem, _ends(solution)
    alpha, beta = _objective(problem)
    rows: list[list[Value]] = [
        [
            organ.name,
            phrases.ratio(organ.ratios[end]),
            brief(organ.sparing),
            brief(_row(organ, end)[2]),
        ]
        for organ, end in ends
    ]
    notes = phrases.readings(problem)
    if any(organ.ratios[1:] for organ, _ in ends):
        notes.append(
            say("A range of α/β gives two limits: what is safe at both ends is safe between.")
        )
    if any(organ.spread for organ, _ in ends):
        notes.append(
            say(
                "For a limit on the mean, the BED here is scaled by the mean of $s^2$ over the "
                "square of the mean of $s$."
            )
        )
    if len(ends) < sum(len(organ.ratios) for organ in problem.organs):
        notes.append(say("Only {} of the limits are shown, though all are used.", len(ends)))
    return [
        Heading("1. The model"),
        say(
            "We choose $N = {}$ doses $d_t$, each {}, for a tumour with $α/β = {}$ Gy. The "
            "linear-quadratic model gives {}",
            problem.fractions,
            phrases.bounds_phrase(problem) if problem.bounded else "0 or more",
            problem.tumor.ratio,
            say(
                "their effect as"
                if problem.tumor.alpha
                else "their BED, which is the effect for $α = 1$, as"
            ),
        ),
        formulas(say("$E = α·Σd_t + β·Σd_t^2$,  with $α = {}$ and $β = {}$.", alpha, beta)),
        say("Organ $m$ gets $s_m$ times each dose. With $ρ_m$ for its β/α, it must keep to"),
        formulas(say("$s_m·Σd_t + ρ_m·s_m^2·Σd_t^2 ≤ BED_m$.")),
        Table("lrrr", ["organ", "α/β", "$s_m$", "$BED_m$"], rows),
        *([Lines(notes)] if notes else []),
    ]


def _two_variables(solution: Solution) -> list[Block]:
    return [
        Heading("2. Two variables"),
        say(
            "Maximising a convex function is hard in general. But here the doses count only "
            "through $x = Σd_t$ and $y = Σd_t^2$, and in those everything is linear. Doses of 0 "
            "or more can make exactly the points with"
        ),
        formulas(say("$x^2/{} ≤ y ≤ x^2$.", solution.problem.fractions)),
        say("A single dose lies on the upper parabola, and $N$ equal doses lie on the lower one."),
    ]


def _extremes(solution: Solution) -> list[Block]:
    n, blocks = (
        solution.problem.fractions,
        list[Block]([Heading("3. The largest single and equal doses")]),
    )
    if solution.gamma_star is None or solution.c_star is None:
        return [*blocks, say("No organ gets any dose, so only the bound on each dose limits them.")]
    rows: list[list[Value]] = [
        [_name(organ, end), *(brief(equal_dose(organ._lines[end], k)) for k in (1, n))]
        for organ, end in _ends(solution)
        if organ.sparing
    ]
    return [
        *blocks,
        say("Organ $m$ is at its limit after $k$ equal doses of"),
        formulas(say("$b_m(k) = (−1 + √(1 + 4·ρ_m·BED_m/k))/(2·s_m·ρ_m)$,")),
        say("which is formula (4); for $ρ_m = 0$ it is $BED_m/(k·s_m)$."),
        Table("lrr", ["organ", "$b_m(1)$", f"$b_m({n})$"], rows),
        say(
            "The least in each column is what all the organs allow: $γ^* = {}$ and $c^* = {}$.",
            solution.gamma_star,
            solution.c_star,
        ),
    ]


def _programme(solution: Solution) -> list[Block]:
    problem, (_, first, *_), last = solution.problem, solution.vertices, solution.vertices[-1]
    limits = [
        say("${} ≤ {}$   for {}", _linear(p, q), Factor(b), _name(organ, end))
        for organ, end in _ends(solution)
        for p, q, b in [_row(organ, end)]
    ]
    rows: list[list[Value]] = [
        [
            v.label,
            brief(v.x),
            brief(v.y),
            brief(_value(problem, v.x, v.y)),
            joined([*v.organs[:6], *v.cuts[:2]], ", "),
            "optimal" if v.optimal else "",
        ]
        for v in phrases.foremost(
            solution.vertices, [v.optimal or bool(v.cuts) for v in solution.vertices]
        )
    ]
    where = say(
        "The limits form a bent line, the frontier. It meets the upper parabola at "
        "$A = (γ^*, (γ^*)^2)$ and the lower one at $D = (N·c^*, N·(c^*)^2)$."
    )
    if problem.bounded:
        where = say(
            "The bounds narrow what doses can make: for a given $x$, $y$ is largest when at most "
            "one dose is strictly between them. So here A is {}, and D is $N$ doses of {} Gy.",
            course(solution._frontier.peak()),
            brief(solution._frontier.centre()),
        )
    return [
        Heading("4. The linear program, 2VARLP"),
        say(
            "{} The effect rises with both $x$ and $y$, so only the stretch from A to D can be "
            "optimal, and we may replace the curves by the chords OA and OD:",
            where,
        ),
        formulas(
            say("maximise  ${}$,  subject to", _linear(*_objective(problem))),
            *limits,
            say("$y ≤ {}·x$   the cut (5)", Factor(first.y / first.x)),
            say("$y ≥ {}·x$   the cut (6)", Factor(last.y / last.x)),
        ),
        say("A linear program has an optimum at a vertex, so we list them."),
        Table("lrrrll", ["vertex", "$x$", "$y$", "$E$", "active", ""], rows),
    ]


def _value(problem: Problem, x: Number, y: Number) -> Number:
    return _objective(problem)[0] * problem.tumor.bed(x, y)


def _optimum(solution: Solution) -> list[Block]:
    problem = solution.problem
    edges = [threshold(line) for line in solution._frontier.edges]
    slopes = phrases.listed(say("{} ({})", factor(edge.ratio), edge.organ) for edge in edges)
    blocks: list[Block] = [
        Heading("5. The optimum"),
        say(
            "The optimum is {}, with $E^* = {}$, {} $x = {}$ and $y = {}$.",
            phrases.place(solution),
            _value(problem, solution.x, solution.y),
            "at" if solution.unique else "starting at",
            solution.x,
            solution.y,
        ),
    ]
    if edges:
        blocks.append(
            say(
                "The slopes tell why. An organ's limit falls with slope $r_m = (α/β)_m/s_m$, its "
                "effective ratio, and a line of equal effect with slope $r_0 = {}$, the tumour's "
                "α/β. From A to D the edges have {}. Along an edge the effect rises if $r_m < "
                "r_0$, falls if $r_m > r_0$, and stays level if they are equal.",
                problem.tumor.ratio,
                slopes,
            )
        )
    if problem.tumor.doubling_days is not None and solution.net_effect is not None:
        days = problem.days(solution.schedule.fractions)
        blocks.append(
            say(
                "Regrowth takes $ln 2$ from the effect for each doubling after the lag, whatever "
                "the doses. Over the {} of the schedule below it leaves {}.",
                phrases.plural(days, "day"),
                phrases.net(solution.net_effect),
            )
        )
    return blocks


def _regimes(solution: Solution) -> list[Block]:
    found = thresholds(solution)
    blocks: list[Block] = [
        Heading("6. The regimes"),
        say("{} {}", phrases.regime_sentence(solution), phrases.corollary_sentence(solution)),
    ]
    if found.r_min and found.r_max and found.r_a and found.r_d and not solution.problem.bounded:
        blocks.append(
            say(
                "The paper's (17) is $r_0 ≤ {}$, the least ratio of any organ, and (18) is "
                "$r_0 ≥ {}$, the largest; (19) is that neither holds. {} But (17) and (18) are "
                "only sufficient. What decides is the first and the last edge: a single dose is "
                "optimal exactly when $r_0 ≤ {}$, equal doses when $r_0 ≥ {}$, and unequal doses "
                "from the one value to the other, both included.",
                factor(found.r_min.ratio),
                factor(found.r_max.ratio),
                phrases.conditions_sentence(solution),
                factor(found.r_a.ratio),
                factor(found.r_d.ratio),
            )
        )
    if not solution.unique:
        blocks.append(
            say(
                "The objective lies along an edge, so every point of that edge has the same "
                "effect. Its inner points are unequal schedules; an end at A "
                "or D adds that vertex's regime."
            )
        )
    return blocks


def _doses(solution: Solution) -> list[Block]:
    problem, schedule, blocks = (
        solution.problem,
        solution.schedule,
        list[Block]([Heading("7. Back to doses")]),
    )
    x, y, k = solution.x, solution.y, schedule.fractions
    if solution._first in (0, len(solution._frontier.edges)):
        blocks.append(
            say(
                "Only one set of doses makes the point {}.",
                solution.vertices[1 + solution._first].label,
            )
        )
    else:
        if problem.min_dose:
            low, n = problem.min_dose, problem.fractions
            x, y = x - n * low, y - 2 * low * x + n * low * low
            k = sum(count for count, dose in schedule.groups if dose > low)
            blocks.append(
                say(
                    "Every fraction gets {} Gy first. What is left to share "
                    "out has $x = {}$ and $y = {}$.",
                    low,
                    x,
                    y,
                )
            )
        blocks += [
            say(
                "Any $k$ doses have $x^2 ≤ k·y$. Here $x^2/y = {}$, so at least $k = {}$ are "
                "needed. That many suffice: give $k − 1$ doses of",
                x * x / y,
                k,
            ),
            formulas(say("$a = (x + √((k·y − x^2)/(k − 1)))/k$")),
            say("and one of $x − (k − 1)·a$."),
        ]
        if k > 2:
            blocks.append(
                say(
                    "Two doses are not enough. They would be $(x + √(2·y − x^2))/2$ and the rest, "
                    "as in the preprint, but $2·y − x^2 = {}$ is negative.",
                    2 * y - x * x,
                )
            )
    lines = []
    for regime, witness in solution.witnesses.items():
        doses = (
            say("{} of ${}$ Gy", phrases.plural(count, "dose"), dose)
            for count, dose in witness.groups
        )
        lines.append(say("{}:  {}", regime, joined(doses, ", ", " and ")))
    return [
        *blocks,
        say("An optimal schedule of each optimal regime:"),
        Lines(lines, indented=True),
    ]


def _certificate(solution: Solution) -> list[Block]:
    problem, frontier = solution.problem, solution._frontier
    found = multipliers(problem, frontier, solution._first, solution._last)
    terms: list[tuple[Text, Number, tuple[Number, Number, Number]]] = []
    reasons = []
    for organ, end, weight in found.organs:
        p, q, b = _row(organ, end)
        terms.append((say("{}", _name(organ, end)), weight, (b, -p, -q)))
        reasons.append(
            say(
                "${} − {} ≥ 0$,  the slack of {}",
                Factor(b),
                _linear(p, q, " − "),
                _name(organ, end),
            )
        )
    if found.mu:
        top = frontier.peak().y
        terms.append((say("$y_A − y$"), found.mu, (top, ZERO, -ONE)))
        reasons.append(
            say(
                "$y_A − y ≥ 0$,  where $y_A = {}$: a larger $y$ needs a larger $x$ "
                "too, and breaks the limit at A",
                top,
            )
        )
    if found.nu:
        c = frontier.centre()
        terms.append((say("$Σ(d_t − c)^2$"), found.nu, (problem.fractions * c * c, -2 * c, ONE)))
        reasons.append(say("$Σ(d_t − c)^2 = N·c^2 − 2·c·x + y ≥ 0$,  where $c = {}$", c))
    products = [[weight * part for part in parts] for _, weight, parts in terms]
    totals = [sum(column, ZERO) for column in zip(*products, strict=True)]
    by_hand = all(map(_small, chain(totals, *products, (weight for _, weight, _ in terms))))

    def cell(value: Number) -> str:
        return (by_hand and _small(value)) or brief(value, 6)

    rows: list[list[Value]] = [
        [name, cell(weight), *map(cell, row)]
        for (name, weight, _), row in zip(terms, products, strict=True)
    ]
    return [
        Heading("8. The certificate"),
        say("A proof that nothing is better needs none of the above. For every feasible schedule,"),
        Lines(reasons, indented=True),
        say(
            "Multiply each by a number that is 0 or more, and add up the columns{}:",
            "" if by_hand else " (rounded to six places)",
        ),
        Table(
            "lrrrr",
            ["term", "multiplier", "constant", "of $x$", "of $y$"],
            [*rows, ["sum", "", *map(cell, totals)]],
        ),
        say(
            "The sum is ${} − {}$, which is $E^* − E$. It cannot be negative, so no schedule beats "
            "$E^*$, and one that ties makes every term 0. The independent checker has accepted "
            "this certificate in exact arithmetic.",
            Factor(totals[0]),
            _linear(-totals[1], -totals[2], " − "),
        ),
    ]


def _small(value: Number) -> str | None:
    """The exact form, if it is fit for adding by hand."""
    short = isinstance(value, Fraction) and value.denominator < 1000 and abs(value) < 10**4
    return terminating(value, 6) or (str(value) if short else None)
