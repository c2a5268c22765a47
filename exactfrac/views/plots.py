"""Figures, drawn with matplotlib."""

from __future__ import annotations

import io
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from exactfrac.analysis.regime_maps import regime_map
from exactfrac.analysis.sweeping import sweep
from exactfrac.errors import InputError, quoted, suggestion
from exactfrac.exact.algebraic import quotient
from exactfrac.exact.printing import brief
from exactfrac.model import Problem, Regime
from exactfrac.solver.solution import Solution, problem_of, solve
from exactfrac.views import phrases
from exactfrac.views.scene import (
    COLOURS,
    FILL,
    GREY,
    INK,
    OPTIMUM,
    drawn,
    line_name,
    place_labels,
    scene,
    short_name,
    styled_lines,
)
from exactfrac.views.terminal import plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes

KINDS = ("lp", "schedule", "sweep", "map", "circles")
_SIZES = {
    "lp": (9.6, 5.4),
    "schedule": (8, 4.4),
    "sweep": (8.6, 4.6),
    "map": (8.6, 3.4),
    "circles": (8.4, 5.4),
}
_BEHIND: dict[str, Any] = {
    "boxstyle": "round,pad=0.15",
    "facecolor": "white",
    "edgecolor": "none",
    "alpha": 0.85,
}


def _need_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            "plots need matplotlib; in a clone of exactfrac, run: pip install '.[plot]'"
        ) from None


def plot(
    problem: Problem | Solution,
    kind: str = "lp",
    ax: Axes | None = None,
    *,
    vary: str | None = None,
    fractions: Iterable[int] | None = None,
) -> Axes:
    """Draw on `ax`, or on a new figure, and return the Axes.

    `kind` is "lp" (the paper's Figure 1), "schedule", "sweep" (over `fractions`), "map" (of the
    key `vary`, by default the tumour's α/β) or, for N = 2, "circles".
    """
    if kind not in KINDS:
        raise InputError(f"there is no kind of plot {quoted(kind)}; {suggestion(kind, KINDS)}")
    if (vary is not None and kind != "map") or (fractions is not None and kind != "sweep"):
        raise InputError("a key to vary is for the kind map, and a range of N for the kind sweep")
    problem = problem_of(problem)
    _need_matplotlib()
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.figure(figsize=_SIZES[kind], layout="constrained").add_subplot()
    ax.spines[["top", "right"]].set_visible(False)
    if kind == "sweep":
        _sweep(ax, problem, fractions)
    elif kind == "map":
        _map(ax, problem, vary or "tumor.alpha_beta")
    else:
        {"lp": _programme, "schedule": _schedule, "circles": _circles}[kind](ax, solve(problem))
    return ax


def image(problem: Problem, kind: str, file_type: str, **options: Any) -> bytes:
    """A plot as the content of a png, svg or pdf file. It needs no screen."""
    _need_matplotlib()
    from matplotlib.figure import Figure

    figure = Figure(figsize=_SIZES[kind], layout="constrained")
    plot(problem, kind, figure.add_subplot(), **options)
    buffer = io.BytesIO()
    figure.savefig(buffer, format=file_type, dpi=150)
    return buffer.getvalue()


def _legend(ax: Axes, entries: list[tuple[Any, str]]) -> None:
    """Beside the chart, where it hides nothing. A name is set last, so that $ and _ stay text."""
    handles = [handle for handle, _ in entries]
    legend = ax.legend(
        handles,
        ["x"] * len(entries),
        loc="upper left",
        bbox_to_anchor=(1.01, 1),
        frameon=False,
        fontsize=9,
        handlelength=3,
    )
    for label, (_, name) in zip(legend.get_texts(), entries, strict=True):
        label.set(text=name, parse_math=False, usetex=False)


def _stroke(
    ax: Axes,
    points: list[tuple[float, float]],
    colour: str,
    dashes: tuple[float, ...],
    width: float,
) -> Any:
    style = (0, dashes) if dashes else "-"
    return ax.plot(
        [x for x, _ in points],
        [y for _, y in points],
        color=colour,
        linestyle=style,
        linewidth=width,
    )[0]


def _objective(ax: Axes, points: list[tuple[float, float]]) -> Any:
    """A wide pale band, unlike any organ's line, and still seen under one in a tie."""
    line = _stroke(ax, points, OPTIMUM, (), 5)
    line.set(alpha=0.35, zorder=1.5)
    return line


def _programme(ax: Axes, solution: Solution) -> None:
    figure = scene(solution)
    ax.set(
        xlim=(0, figure.width),
        ylim=(0, figure.height),
        xlabel="x = Σd, the total dose (Gy)",
        ylabel="y = Σd² (Gy²)",
    )
    ax.set_title(plain(phrases.regime_sentence(solution)), fontsize=10, loc="left")
    entries = [(_stroke(ax, c.points, c.colour, c.dashes, 1.9), c.name) for c in figure.organs]
    entries += [(_stroke(ax, c.points, c.colour, c.dashes, 1.3), c.name) for c in figure.curves]
    entries.append(
        (
            ax.fill(*zip(*figure.feasible, strict=True), color=FILL, linewidth=0)[0],
            "feasible in 2VARLP",
        )
    )
    for areas, hatch, name in (
        (figure.added, "||||", "added by the cuts"),
        (figure.removed, "----", "removed by the cuts"),
    ):
        patches = [
            ax.fill(
                *zip(*area, strict=True), fill=False, hatch=hatch, edgecolor="#9AA5B1", linewidth=0
            )[0]
            for area in areas
        ]
        entries.append((patches[0], name))
    best = [(drawn(v.x), drawn(v.y)) for v in solution.vertices if v.optimal]
    (x, y), ratio = best[0], solution.problem.tumor.ratio
    ends = [(x, 0.0), (x, figure.height)]
    if not isinstance(ratio, float):
        ends = [(x + (y - level) / drawn(ratio), level) for level in (0.0, figure.height)]
    entries.append((_objective(ax, ends), f"equal effect, α/β = {phrases.ratio(ratio)}"))
    ax.plot(
        *zip(*figure.feasible, strict=True), "o", color=INK, markersize=4, zorder=5, clip_on=False
    )
    (mark,) = ax.plot(
        *zip(*best, strict=True),
        "o-" if best[1:] else "o",
        color=OPTIMUM,
        markersize=9,
        linewidth=4.5,
        zorder=4,
    )
    entries.append((mark, "optimal edge" if best[1:] else "optimal vertex"))
    _legend(ax, entries)
    texts = {name: f"{name} ({x:.4g}, {y:.4g})" for name, (x, y) in figure.vertices.items()}
    ax.annotate("O", (0, 0), (-13, -13), textcoords="offset points", fontsize=9)
    page = ax.get_figure()
    assert page is not None
    box = ax.get_position()
    # The chart's size in inches, once the legend has taken its share of the width.
    across = 0.72 * box.width * page.bbox.width / page.dpi
    up = box.height * page.bbox.height / page.dpi
    sizes = {name: ((0.072 * len(text) + 0.08) / across, 0.22 / up) for name, text in texts.items()}
    for name, centre in place_labels(figure, sizes).items():
        ax.annotate(
            texts[name],
            figure.vertices[name],
            centre,
            textcoords="axes fraction",
            ha="center",
            va="center",
            fontsize=9,
            bbox=_BEHIND,
            zorder=6,
            arrowprops={"arrowstyle": "-", "color": GREY, "linewidth": 0.6, "shrinkB": 4},
        )


def _schedule(ax: Axes, solution: Solution) -> None:
    problem, start = solution.problem, 1
    entries: list[tuple[Any, str]] = []
    for index, (count, dose) in enumerate(solution.schedule.groups):
        if problem.fractions <= 120:
            bars = ax.bar(range(start, start + count), drawn(dose), 0.8, color=COLOURS[index])
        else:  # one block, as the bars would be thinner than a dot
            bars = ax.bar(
                start - 0.5,
                drawn(dose),
                count,
                align="edge",
                color=COLOURS[index],
                edgecolor=COLOURS[index],
            )
        entries.append((bars, f"{count} × {brief(dose)} Gy"))
        start += count
    for bound, name, dashes in (
        (problem.max_dose, "max_dose", "--"),
        (problem.min_dose, "min_dose", ":"),
    ):
        if bound:
            entries.append(
                (
                    ax.axhline(drawn(bound), color=INK, linestyle=dashes, linewidth=1),
                    f"{name}, {brief(bound)} Gy",
                )
            )
    ax.set(xlim=(0.3, problem.fractions + 0.7), xlabel="fraction", ylabel="dose (Gy)")
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.set_title("An optimal schedule, in the fewest fractions", fontsize=10, loc="left")
    _legend(ax, entries)


def _sweep(ax: Axes, problem: Problem, fractions: Iterable[int] | None) -> None:
    found = sweep(problem, fractions)
    points = {
        row.fractions: drawn(row.solution.bed if row.net_effect is None else row.net_effect)
        for row in found.rows
        if row.solution is not None
    }
    ax.plot(list(points), list(points.values()), color=GREY, linewidth=1)
    entries: list[tuple[Any, str]] = []
    for index, regimes in enumerate(dict.fromkeys(row.regimes for row in found.rows)):
        ns = [row.fractions for row in found.rows if row.regimes == regimes]
        if regimes:
            (marks,) = ax.plot(
                ns,
                [points[n] for n in ns],
                "osD^vP"[index % 6],
                color=COLOURS[index % 5],
                markersize=4.5,
            )
            entries.append((marks, phrases.regime_names(regimes)))
        else:
            entries.append((ax.axvspan(ns[0] - 0.5, ns[-1] + 0.5, color=FILL), "infeasible"))
    if found.best:
        (rings,) = ax.plot(
            found.best,
            [points[n] for n in found.best],
            "o",
            color=OPTIMUM,
            fillstyle="none",
            markersize=11,
            markeredgewidth=1.5,
        )
        entries.append((rings, f"best: N = {plain(phrases.runs(found.best))}"))
    tumor = problem.tumor
    ax.set(
        xlabel="N, the number of fractions",
        ylabel="net effect"
        if tumor.doubling_days
        else "effect"
        if tumor.alpha
        else "tumour BED (Gy)",
    )
    ax.locator_params(axis="x", integer=True, min_n_ticks=1)
    ax.set_title("The optimum for each number of fractions", fontsize=10, loc="left")
    _legend(ax, entries)


def _map(ax: Axes, problem: Problem, key: str) -> None:
    found = regime_map(problem, key)
    ends = sorted({drawn(piece.low) for piece in found.pieces})
    now = None if isinstance(found.value, float) else drawn(found.value)
    right = 1.3 * max(ends[-1], now or 0) or 1
    rows = [*map(str, Regime), *["infeasible"] * any(not piece.regimes for piece in found.pieces)]
    for piece in found.pieces:
        low, high = drawn(piece.low), right if piece.high is None else drawn(piece.high)
        for row in map(rows.index, piece.regimes or ["infeasible"]):
            ax.plot([low, high], [row, row], color=COLOURS[row], linewidth=5, solid_capstyle="butt")
            for end, included in [(low, piece.includes_low), (high, piece.includes_high)][
                : 1 + (piece.high is not None)
            ]:
                face = COLOURS[row] if included else "white"
                ax.plot(
                    end,
                    row,
                    "o",
                    color=COLOURS[row],
                    markerfacecolor=face,
                    markersize=10,
                    zorder=3 + included,
                    clip_on=False,
                )
    groups: list[list[float]] = []
    for end in ends:
        ax.axvline(end, color=GREY, linewidth=0.5, zorder=0)
        if groups and end - groups[-1][-1] < right / 9:
            groups[-1].append(end)
        else:
            groups.append([end])
    ax.set_xticks(
        [sum(group) / len(group) for group in groups],
        ["\n".join(f"{end:.5g}" for end in group) for group in groups],
    )
    ax.tick_params(length=0, pad=7)
    ax.set_yticks(range(len(rows)), rows)
    ax.set(xlim=(0, right), ylim=(len(rows) - 0.4, -0.6))
    ax.set_xlabel(short_name(found.key), parse_math=False, usetex=False)
    ax.set_title(
        "Where each regime is optimal; a filled end belongs to it", fontsize=10, loc="left"
    )
    if now is not None:
        _legend(
            ax,
            [
                (
                    ax.axvline(now, color=OPTIMUM, linestyle="--"),
                    f"now: {phrases.ratio(found.value)}",
                )
            ],
        )


def _circles(ax: Axes, solution: Solution) -> None:
    """In the plane of the two doses each limit is a circle, with its centre on the diagonal."""
    problem = solution.problem
    if problem.fractions != 2:
        raise InputError(
            f"the kind circles is for fractions = 2, but this problem has {problem.fractions}"
        )
    turns = [math.pi / 2 * i / 200 for i in range(201)]

    def radii(p: float, q: float) -> list[float]:
        """Where p·(d₁ + d₂) + q·(d₁² + d₂²) = 1, along each ray."""
        slopes = (p * (math.cos(turn) + math.sin(turn)) for turn in turns)
        return [2 / (slope + math.sqrt(slope * slope + 4 * q)) for slope in slopes]

    def arc(lengths: list[float]) -> list[tuple[float, float]]:
        return [
            (r * math.cos(turn), r * math.sin(turn)) for r, turn in zip(lengths, turns, strict=True)
        ]

    low, cap = (
        drawn(problem.min_dose),
        math.inf if problem.max_dose is None else drawn(problem.max_dose),
    )
    inner = [cap / max(math.cos(turn), math.sin(turn)) for turn in turns]
    for p, q, b, _, _ in solution._frontier.lines:
        inner = list(map(min, inner, radii(drawn(quotient(p, b)), drawn(quotient(q, b)))))
    entries: list[tuple[Any, str]] = []
    for line, colour, dashes in styled_lines(solution):
        points = arc(radii(drawn(quotient(line[0], line[2])), drawn(quotient(line[1], line[2]))))
        entries.append((_stroke(ax, points, colour, dashes, 1.9), line_name(solution, line)))
    region = [(low, low), *((a, b) for a, b in arc(inner) if a >= low and b >= low)]
    entries.append((ax.fill(*zip(*region, strict=True), color=FILL, linewidth=0)[0], "feasible"))
    level = arc(radii(drawn(1 / solution.bed), drawn(problem.tumor.rho / solution.bed)))
    entries.append((_objective(ax, level), "equal effect"))
    pairs = [[*map(drawn, witness.doses), 0.0][:2] for witness in solution.witnesses.values()]
    pairs += [pair[::-1] for pair in pairs]
    (marks,) = ax.plot(
        *zip(*pairs, strict=True), "o", color=OPTIMUM, markersize=8, clip_on=False, zorder=4
    )
    entries.append((marks, "optimal" if solution.unique else "optimal, as is the arc they share"))
    side = 1.35 * max(max(point) for point in arc(inner))
    ax.set(
        xlim=(0, side),
        ylim=(0, side),
        xlabel="first dose (Gy)",
        ylabel="second dose (Gy)",
        aspect="equal",
    )
    ax.set_title("The limits as circles, centred on the diagonal", fontsize=10, loc="left")
    _legend(ax, entries)
