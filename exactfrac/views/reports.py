"""What `solve`, `check`, `sweep` and `verify` print."""

from collections.abc import Sequence
from typing import Any

from exactfrac.analysis.judging import Verdict
from exactfrac.analysis.practice import Practice, doubtful
from exactfrac.analysis.prices import ShadowPrice
from exactfrac.analysis.sweeping import Sweep
from exactfrac.exact.algebraic import Number
from exactfrac.exact.printing import brief, decimal, short_text, terminating, text
from exactfrac.model import Problem, Schedule
from exactfrac.solver.exposure import Exposure
from exactfrac.solver.solution import Solution
from exactfrac.views import phrases
from exactfrac.views.document import SHORT, Block, Heading, Lines, Table, Text, Value, joined, say
from exactfrac.views.phrases import course, plural


def _beside(value: Number, places: int, unit: str = "") -> Text:
    """A decimal, and the exact form where that is short and says more."""
    exact = short_text(value, SHORT // 2)
    if terminating(value, places) or exact is None:
        return say("{}{}", decimal(value, places), unit)
    return say("{}{} ({})", decimal(value, places), unit, terminating(value, 8) or exact)


def _tumor(result: Solution | Verdict) -> list[Text]:
    figures = [
        say("BED {}", _beside(result.bed, 2, " Gy")),
        say("EQD2 {}\u00a0Gy", decimal(result.eqd2, 2)),
    ]
    if result.effect is not None:
        figures.append(say("effect {}", _beside(result.effect, 4)))
    lines = [say("Tumour: {}.", joined(figures, ", "))]
    problem, net = result.problem, result.net_effect
    if problem.tumor.doubling_days is not None and net is not None:
        days = plural(problem.days(result.schedule.fractions), "day")
        lines.append(
            say(
                "Net effect {}, after regrowth over {} ({}).",
                phrases.net(net),
                days,
                problem.calendar,
            )
        )
    return lines


def _shown(organs: Sequence[Exposure]) -> list[Exposure]:
    return phrases.foremost(organs, [organ.margin <= 0 for organ in organs])


def _organ_notes(
    problem: Problem, organs: Sequence[Exposure], shown: Sequence[Exposure]
) -> list[Text]:
    notes = []
    if len(shown) < len(organs):
        notes.append(
            say("The table leaves out {} organs; --json has them all.", len(organs) - len(shown))
        )
    for organ in shown:
        if len(ends := organ.organ.ratios) > 1:
            end = "lower" if organ.alpha_beta == ends[0] else "upper"
            notes.append(
                say(
                    "{}: of α/β from {} to {}, the {} end, {}, {}.",
                    organ.name,
                    *map(phrases.ratio, ends),
                    end,
                    phrases.ratio(organ.alpha_beta),
                    "binds" if organ.binding else "is the tighter",
                )
            )
    if problem.bounded:
        notes.append(say("Each dose must be {}.", phrases.bounds_phrase(problem)))
    return notes + phrases.readings(problem)


def _price(price: ShadowPrice) -> str:
    if price.relax == price.tighten:
        return decimal(price.relax, 2) if price.relax else "-"
    return (
        f"{decimal(price.relax, 2)}/{'inf' if price.tighten is None else decimal(price.tighten, 2)}"
    )


def _cost(verdict: Verdict, places: int = 8) -> Text:
    assert verdict.shortfall is not None
    if not verdict.shortfall:
        return say("{}, at no cost", course(verdict.schedule, places))
    return say(
        "{}, costing {}\u00a0Gy of tumour BED",
        course(verdict.schedule, places),
        decimal(verdict.shortfall, 2),
    )


def solution_report(practice: Practice, exact: bool = False) -> list[Block]:
    solution = practice.solution
    problem, schedule = solution.problem, solution.schedule
    head = [
        say("Optimal schedule: {}, in all {}\u00a0Gy.", course(schedule), decimal(solution.x, 2))
    ]
    doses = [dose for _, dose in schedule.groups]
    if not all(terminating(dose, 4) for dose in doses) and all(
        short_text(dose, SHORT) for dose in doses
    ):
        head.append(say("Exactly: {}.", str(schedule)))
    if practice.count is not None:
        wanted = plural(practice.count, "non-zero dose")
        if practice.counted is None:
            head.insert(0, say("No optimal schedule has exactly {}.", wanted))
        else:
            head.append(say("Optimal with exactly {}: {}.", wanted, course(practice.counted)))
    head += [phrases.regime_sentence(solution), *_tumor(solution)]

    redundant, shown = set(solution.redundant), _shown(solution.organs)
    rows = [
        [
            organ.name,
            *(decimal(value, 2) for value in (organ.bed, organ.limit, organ.margin)),
            _price(practice.prices[organ.name]),
            "binds" if organ.binding else "redundant" if organ.name in redundant else "",
        ]
        for organ in shown
    ]
    table = Table("lrrrrl", ["organ", "BED", "limit", "margin", "price", ""], rows)
    return [
        Lines(head),
        table,
        Lines(_options(practice)),
        Lines([*_explanations(practice), *_organ_notes(problem, solution.organs, shown)]),
        *(_exact_forms(practice) if exact else []),
    ]


def _options(practice: Practice) -> list[Text]:
    solution, step = practice.solution, brief(practice.step, 8)
    if practice.rounded is None:
        lines = [say("No schedule in steps of {} Gy is feasible; try a finer --step.", step)]
    else:
        lines = [say("In steps of {} Gy: {}.", step, _cost(practice.rounded))]
    if practice.equal is not None and practice.equal.schedule != solution.schedule:
        lines.append(say("Best equal doses: {}.", _cost(practice.equal, 4)))
        if (
            practice.equal_rounded is not None
            and practice.equal_rounded.schedule != practice.equal.schedule
        ):
            lines.append(say("Those in steps: {}.", _cost(practice.equal_rounded)))
    for regime, witness in solution.witnesses.items():
        if witness != solution.schedule:
            lines.append(say("Also optimal, {}: {}.", regime, course(witness)))
    if doubtful(solution):
        lines.append(say("Note: {}.", phrases.DOUBT))
    if solution.problem.tumor.doubling_days is not None:
        lines.append(say("With regrowth, another number of fractions may do better: see sweep."))
    return lines


def _explanations(practice: Practice) -> list[Text]:
    solution = practice.solution
    two_sided = any(price.relax != price.tighten for price in practice.prices.values())
    stars = say("")
    if solution.gamma_star is not None and solution.c_star is not None:
        stars = say(" $γ^* = {}$, $c^* = {}$.", brief(solution.gamma_star), brief(solution.c_star))
    return [
        say(
            "Price: tumour BED per Gy of the limit{}.{}",
            ", if raised/if lowered" * two_sided,
            " Redundant: other limits come first." * bool(solution.redundant),
        ),
        say("The optimum of 2VARLP is {}.{}", phrases.place(solution), stars),
        say("{} {}", phrases.conditions_sentence(solution), phrases.corollary_sentence(solution)),
    ]


def _exact_figures(result: Solution | Verdict) -> dict[str, object]:
    figures: dict[str, object] = {
        "schedule": result.schedule,
        "tumour BED": result.bed,
        "tumour EQD2": result.eqd2,
    }
    figures["effect"] = result.effect
    if result.problem.tumor.doubling_days is not None:
        figures["net effect"] = result.net_effect
    for organ in _shown(result.organs):
        figures |= {
            f"{key} of {organ.name}": getattr(organ, key.lower())
            for key in ("BED", "limit", "margin")
        }
    return figures


def _exact_block(figures: dict[str, Any]) -> list[Block]:
    def written(value: Any) -> str:
        return text(value) if hasattr(value, "denominator") else str(value)

    lines = [
        say("{} = {}", name, written(value)) for name, value in figures.items() if value is not None
    ]
    return [Heading("Exact forms"), Lines(lines)]


def _exact_forms(practice: Practice) -> list[Block]:
    solution = practice.solution
    figures = _exact_figures(solution)
    figures |= {
        "x": solution.x,
        "y": solution.y,
        "gamma*": solution.gamma_star,
        "c*": solution.c_star,
    }
    schedules: dict[str, Schedule | None] = {
        f"{kind} witness": doses for kind, doses in solution.witnesses.items()
    }
    schedules["best equal doses"] = None if practice.equal is None else practice.equal.schedule
    schedules[f"exactly {practice.count} doses"] = practice.counted
    figures |= {name: doses for name, doses in schedules.items() if doses != solution.schedule}
    for organ in _shown(solution.organs):
        if (price := practice.prices[organ.name]).relax or price.tighten:
            figures[f"price of {organ.name}"] = price.relax
            if price.tighten != price.relax:
                figures[f"price of {organ.name} if lowered"] = price.tighten
    return _exact_block(figures)


def verdict_report(verdict: Verdict, exact: bool = False) -> list[Block]:
    schedule = verdict.schedule
    parts = [
        say("{} of {}\u00a0Gy", plural(count, "fraction"), brief(dose))
        for count, dose in schedule.groups
    ]
    if verdict.optimal:
        head = [say("Feasible, and exactly optimal.")]
    elif verdict.feasible and verdict.shortfall is not None:
        best = verdict.bed + verdict.shortfall
        share = decimal(100 * verdict.shortfall / best, 2)
        head = [
            say(
                "Feasible, but not optimal: it gives up {} of tumour "
                "BED, which is {}% of the best.",
                _beside(verdict.shortfall, 2, " Gy"),
                share,
            )
        ]
    else:
        head = [say("Not feasible: {}.", joined(verdict.reasons[: phrases.MOST_ROWS], "; "))]
    head.append(
        say(
            "Read as {}, in all {}\u00a0Gy.",
            phrases.listed(parts or ["no dose"]),
            decimal(schedule.x, 2),
        )
    )
    shown = _shown(verdict.organs)
    rows = [
        [
            organ.name,
            *(decimal(value, 2) for value in (organ.bed, organ.eqd2, organ.limit, organ.margin)),
            "OVER" if organ.margin < 0 else "binds" if organ.binding else "",
        ]
        for organ in shown
    ]
    blocks: list[Block] = [
        Lines(head + _tumor(verdict)),
        Table("lrrrrl", ["organ", "BED", "EQD2", "limit", "margin", ""], rows),
    ]
    if notes := _organ_notes(verdict.problem, verdict.organs, shown):
        blocks.append(Lines(notes))
    if exact:
        blocks += _exact_block(_exact_figures(verdict) | {"BED given up": verdict.shortfall})
    return blocks


def sweep_report(found: Sweep) -> list[Block]:
    problem, tumor = found.problem, found.problem.tumor
    regrows = tumor.doubling_days is not None
    measure = "net effect" if regrows else "effect" if tumor.alpha is not None else "tumour BED"
    span = f"{found.rows[0].fractions} to {found.rows[-1].fractions}"
    if found.best:
        head = [say("Best N of {}, by {}: {}.", span, measure, phrases.runs(found.best))]
    else:
        head = [say("No N of {} is feasible.", span)]
    if tumor.doubling_days is not None:
        lag = brief(tumor.lag_days) if tumor.lag_days else "0"
        head.append(
            say(
                "The tumour doubles in {} days, after a lag of {}; the calendar is {}.",
                brief(tumor.doubling_days),
                lag,
                problem.calendar,
            )
        )
        if found.best[-1:] == (found.rows[-1].fractions,):
            head.append(say("That is the end of the range; a larger N may be better still."))
    if found.most is not None:
        head.append(say("With min_dose, every N above {} is infeasible.", found.most))
    elif found.plateau is not None:
        head.append(say("Beyond N = {}, more fractions gain nothing.", found.plateau))
    elif not regrows:
        head.append(say("More fractions always gain something."))
    rows, best = [], set(found.best)
    if any(row.solution and doubtful(row.solution) for row in found.rows if row.fractions in best):
        head.append(say("Note: {}.", phrases.DOUBT))
    for row in found.rows:
        cells: list[Value] = [
            row.fractions,
            "+".join(phrases.regime_names(row.regimes).split(", ")),
            "",
            "",
        ]
        if row.solution is not None:
            doses = joined(
                (say("{}×{}", n, brief(d, 2)) for n, d in row.solution.schedule.groups), " + "
            )
            cells[2:] = doses, decimal(row.solution.bed, 2)
        if tumor.alpha is not None:
            cells.append("" if row.net_effect is None else phrases.net(row.net_effect))
        rows.append([*cells, "best" if row.fractions in best else ""])
    headings = ["N", "regimes", "schedule, Gy", "BED", *[measure] * (tumor.alpha is not None), ""]
    blocks: list[Block] = [
        Lines(head),
        Table("rll" + "r" * (len(headings) - 4) + "l", headings, rows),
    ]
    return blocks + ([Lines(notes)] if (notes := _organ_notes(problem, (), ())) else [])


def certificate_report(certificate: dict[str, Any], problem: Problem | None) -> list[Block]:
    """For a certificate that the checker has accepted."""
    claim, stated = certificate["claim"], certificate["problem"]
    measure = "effect" if "effect" in claim else "bed"
    value = (
        claim[measure] if "r" not in claim[measure] and len(claim[measure]) < 60 else "as claimed"
    )
    names = {organ["name"] for organ in stated["organs"]}
    size = f"{plural(stated['fractions'], 'fraction')} and {plural(len(names), 'organ')}"
    lines = [
        say("The certificate is valid, for a problem with {}.", size),
        say(
            "The optimal {} is {}; the optimal regimes are exactly: {}.",
            "effect" if "effect" in claim else "tumour BED",
            value,
            phrases.regime_names(claim["regimes"]),
        ),
    ]
    if problem is None:
        lines.append(say("Give --problem FILE to check that it is about your problem."))
    else:
        lines.append(say("It is about the given problem."))
        if problem.tumor.doubling_days is not None:
            lines.append(say("Regrowth does not depend on the doses, and is no part of the claim."))
    return [Lines(lines)]
