"""Results as JSON. docs/commands.md lists the keys, which are kept for good."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exactfrac.analysis.judging import Verdict
from exactfrac.analysis.practice import Practice, doubtful
from exactfrac.analysis.regime_maps import RegimeMap
from exactfrac.analysis.sweeping import Sweep
from exactfrac.analysis.thresholds import Thresholds
from exactfrac.errors import InfeasibleError, InputError
from exactfrac.exact.logarithm import NetEffect
from exactfrac.exact.printing import text
from exactfrac.model import Regime, Schedule
from exactfrac.model.values import Ratio
from exactfrac.solver.exposure import Exposure
from exactfrac.solver.solution import Solution

if TYPE_CHECKING:
    from exactfrac.analysis.derivation import Derivation

Document = dict[str, Any]


def document(**fields: object) -> Document:
    return {"format": 1, **fields}


def approximately(value: Ratio | NetEffect) -> float | None:
    """The nearest float, or None beyond their range: JSON has no infinity."""
    try:
        return None if isinstance(value, float) else float(value)
    except OverflowError:
        return None


def num(value: Ratio | NetEffect | None) -> Document | None:
    if value is None:
        return None
    exact = (
        "oo"
        if isinstance(value, float)
        else str(value)
        if isinstance(value, NetEffect)
        else text(value)
    )
    return {"exact": exact, "value": approximately(value)}


def _schedule(schedule: Schedule | None) -> list[Document] | None:
    return (
        None
        if schedule is None
        else [{"count": n, "dose": num(dose)} for n, dose in schedule.groups]
    )


def _tumor(result: Solution | Verdict) -> Document:
    return {key: num(getattr(result, key)) for key in ("effect", "net_effect", "bed", "eqd2")}


def _organ(result: Exposure) -> Document:
    organ = result.organ
    return {
        "name": organ.name,
        "sparing": num(organ.sparing),
        **{
            key: num(getattr(result, key))
            for key in ("alpha_beta", "bed", "eqd2", "limit", "margin")
        },
        "binding": result.binding,
        "limit_course": _schedule(organ.limit),
        "prior_course": _schedule(organ.prior),
        "source": organ.source,
    }


def _option(verdict: Verdict | None) -> Document | None:
    if verdict is None:
        return None
    return {
        "schedule": _schedule(verdict.schedule),
        "bed": num(verdict.bed),
        "shortfall": num(verdict.shortfall),
    }


def solution_document(practice: Practice) -> Document:
    solution, redundant = practice.solution, set(practice.solution.redundant)
    tumor = _tumor(solution)
    return document(
        feasible=True,
        fractions=solution.problem.fractions,
        regimes=Regime.ordered(solution.regimes),
        unique=solution.unique,
        corollary=solution.corollary,
        conditions=sorted(solution.conditions),
        **{key: num(getattr(solution, key)) for key in ("x", "y", "gamma_star", "c_star")},
        tumor=tumor,
        net_effect=tumor["net_effect"],
        schedule=_schedule(solution.schedule),
        witnesses={kind: _schedule(doses) for kind, doses in solution.witnesses.items()},
        organs=[
            _organ(organ)
            | {
                "redundant": organ.name in redundant,
                "price": {
                    side: num(value) for side, value in vars(practice.prices[organ.name]).items()
                },
            }
            for organ in solution.organs
        ],
        vertices=[
            vars(vertex) | {"x": num(vertex.x), "y": num(vertex.y)} for vertex in solution.vertices
        ],
        step=num(practice.step),
        rounded=_option(practice.rounded),
        best_equal=_option(practice.equal),
        best_equal_rounded=_option(practice.equal_rounded),
        requested_schedule=_schedule(practice.counted),
        high_dose=doubtful(solution),
    )


def failure_document(error: InfeasibleError | InputError) -> Document:
    if isinstance(error, InputError):
        return document(error=str(error))
    return document(feasible=False, regimes=[], organ=error.organ, error=str(error))


def verdict_document(verdict: Verdict) -> Document:
    tumor = _tumor(verdict)
    return document(
        feasible=verdict.feasible,
        optimal=verdict.optimal,
        reasons=verdict.reasons,
        fractions=verdict.schedule.fractions,
        schedule=_schedule(verdict.schedule),
        tumor=tumor,
        net_effect=tumor["net_effect"],
        shortfall=num(verdict.shortfall),
        organs=list(map(_organ, verdict.organs)),
    )


def sweep_document(found: Sweep) -> Document:
    rows = [
        {
            "fractions": row.fractions,
            "regimes": Regime.ordered(row.regimes),
            "net_effect": num(row.net_effect),
            "effect": num(row.solution.effect if row.solution else None),
            "bed": num(row.solution.bed if row.solution else None),
            "schedule": _schedule(row.solution.schedule if row.solution else None),
        }
        for row in found.rows
    ]
    return document(best=found.best, plateau=found.plateau, most=found.most, rows=rows)


def map_document(found: RegimeMap) -> Document:
    pieces = [
        vars(piece)
        | {"low": num(piece.low), "high": num(piece.high), "regimes": Regime.ordered(piece.regimes)}
        for piece in found.pieces
    ]
    below, above = map(num, found.changes)
    return document(
        key=found.key,
        value=num(found.value),
        regimes=Regime.ordered(found.regimes),
        change_below=below,
        change_above=above,
        pieces=pieces,
    )


def thresholds_document(solution: Solution, found: Thresholds) -> Document:
    named = {key: getattr(found, key) for key in ("r_min", "r_max", "r_a", "r_d")}
    return document(
        regimes=Regime.ordered(solution.regimes),
        conditions=sorted(solution.conditions),
        settled=found.settled,
        r_0=num(solution.problem.tumor.ratio),
        **{
            key: value and {"organ": value.organ, "ratio": num(value.ratio)}
            for key, value in named.items()
        },
    )


def derivation_document(found: Derivation) -> Document:
    return document(
        paper={str(number): str(condition) for number, condition in found.paper.items()},
        sharp={regime: str(condition) for regime, condition in found.sharp.items()},
    )
