"""One function for each command. What only one of them needs is imported there."""

import json
import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import exactfrac
from exactfrac import checker
from exactfrac.analysis.practice import practice
from exactfrac.cli.output import show, show_file, show_json, tell, whole_file
from exactfrac.errors import InputError, located
from exactfrac.model import Problem
from exactfrac.readers.problem_file import example_file, example_files
from exactfrac.readers.text import decode, label, read_bytes
from exactfrac.views import json_documents as documents
from exactfrac.views import reports, starters
from exactfrac.views.document import Block, Table, say
from exactfrac.views.json_documents import Document


def _source(options: Namespace) -> str:
    if (options.file is None) == (options.example is None):
        raise InputError("give either a file or --example NAME; `exactfrac example` lists those")
    return str(options.file if options.example is None else example_file(options.example))


@contextmanager
def _problem(options: Namespace) -> Iterator[Problem]:
    """The problem. Any later complaint about it names its file."""
    source = _source(options)
    problem = exactfrac.load(source, encoding=options.encoding)
    with located(options.example or label(source)):
        yield problem


def solve(options: Namespace) -> int:
    if options.certificate == "-" and (options.json or options.exact or options.doses):
        raise InputError("--certificate - prints only the certificate; write it to a file instead")
    with _problem(options) as problem:
        solution = exactfrac.solve(problem)
    if options.certificate is not None:
        content = json.dumps(solution.certificate(), indent=2) + "\n"
        if options.certificate == "-":
            show_file(content)
            return 0
        with whole_file(options.certificate, options.file) as file:
            file.write(content.encode())
    found = practice(solution, options.step, options.doses)
    if options.json:
        show_json(documents.solution_document(found))
    else:
        show(reports.solution_report(found, options.exact))
    return int(found.count is not None and found.counted is None)


def verify(options: Namespace) -> int:
    problem = None
    if options.file is not None or options.example is not None:
        if options.file == options.certificate == "-":
            raise InputError("the certificate and the problem cannot both come from standard input")
        problem = exactfrac.load(_source(options), encoding=options.encoding)
    with located(label(options.certificate)):
        data = read_bytes(options.certificate)
    try:
        certificate = checker.loads(decode(data))
        exactfrac.verify(certificate, problem)
    except (checker.CertificateError, InputError) as error:
        tell(f"{label(options.certificate)}: rejected: {error}")
        if options.json:
            show_json(documents.document(valid=False, reason=str(error)))
        return 1
    if options.json:
        show_json(documents.document(valid=True, regimes=certificate["claim"]["regimes"]))
    else:
        show(reports.certificate_report(certificate, problem))
    return 0


def check(options: Namespace) -> int:
    _source(options)
    schedule = exactfrac.Schedule(options.course)
    with _problem(options) as problem:
        verdict = exactfrac.check(problem, schedule)
    if options.json:
        show_json(documents.verdict_document(verdict))
    else:
        show(reports.verdict_report(verdict, options.exact))
    return int(not verdict.feasible)


def sweep(options: Namespace) -> int:
    with _problem(options) as problem:
        found = exactfrac.sweep(problem, options.range)
        if options.json:
            show_json(documents.sweep_document(found))
        else:
            show(reports.sweep_report(found))
    if not found.best:
        tell(f"infeasible: {found.rows[0].reason}")
    return int(not found.best)


def conditions(options: Namespace) -> int:
    from exactfrac.views import conditions as views
    from exactfrac.views import markup

    if options.json and options.format:
        raise InputError("give --json or --format, not both")
    result: tuple[Document, list[Block]]
    if options.file is None and options.example is None and options.vary is None:
        derived = exactfrac.derive_conditions()
        result = documents.derivation_document(derived), views.derivation_report(derived)
    else:
        with _problem(options) as problem:
            if options.vary is not None:
                mapped = exactfrac.regime_map(problem, options.vary)
                result = documents.map_document(mapped), views.map_report(problem, mapped)
            else:
                solution = exactfrac.solve(problem)
                found = exactfrac.thresholds(solution)
                result = (
                    documents.thresholds_document(solution, found),
                    views.thresholds_report(solution, found),
                )
    document, blocks = result
    if options.json:
        show_json(document)
    elif options.format in ("latex", "markdown"):
        render = markup.as_latex if options.format == "latex" else markup.as_markdown
        show_file(render("The regime conditions", blocks))
    else:
        show(blocks)
    return 0


def explain(options: Namespace) -> int:
    suffixes = {".md": "markdown", ".tex": "latex", ".html": "html", ".htm": "html"}
    suffixes |= {".txt": "text", "": "text"}
    chosen = options.format or suffixes.get(Path(options.output or "").suffix.lower())
    if chosen is None:
        raise InputError(
            f"{options.output}: end the name in .txt, .md, .tex or .html, or give --format"
        )
    with _problem(options) as problem:
        lesson = exactfrac.explain(problem, chosen)
    if options.output not in (None, "-"):
        with whole_file(options.output, options.file) as file:
            file.write(lesson.encode())
    elif chosen == "text":
        print(lesson, end="")
    else:
        show_file(lesson)
    return 0


def plot(options: Namespace) -> int:
    from exactfrac.views.plots import image

    file_type = Path(options.output).suffix.lower()[1:]
    if file_type not in ("png", "svg", "pdf"):
        raise InputError(f"{options.output}: the name must end in .png, .svg or .pdf")
    with _problem(options) as problem:
        content = image(
            problem, options.kind, file_type, vary=options.vary, fractions=options.range
        )
    with whole_file(options.output, options.file) as file:
        file.write(content)
    return 0


def exercise(options: Namespace) -> int:
    show_file(
        starters.exercise_file(exactfrac.exercise(options.regimes, options.seed), options.seed)
    )
    return 0


def dvh(options: Namespace) -> int:
    from exactfrac.readers.plan import survey

    source = _source(options)
    if options.starter and (options.json or source == "-"):
        raise InputError("--starter prints a problem file, so it needs a named file and no --json")
    given = {
        key: getattr(options, key)
        for key in ("prescription", "dose_unit", "volume_unit", "encoding")
    }
    plan = exactfrac.load_dvh(source, **given)
    surveys = [survey(structure, plan.prescription) for structure in plan.structures]
    if options.starter:  # a whole path, so that the starter works wherever it is saved
        show_file(
            starters.plan_starter(
                {"dvh": os.path.abspath(source), **given}, plan.prescription, surveys
            )
        )
    elif options.json:
        show_json(starters.plan_document(plan.layout, plan.prescription, surveys))
    else:
        show(starters.plan_report(plan.layout, plan.prescription, surveys))
    return 0


def example(options: Namespace) -> int:
    if options.name is not None:
        show_file(example_file(options.name).read_text("utf-8"))
        return 0
    rows = []
    for name, path in example_files().items():
        first = path.read_text("utf-8").partition("\n")[0]
        rows.append([name, first.removeprefix("#").removeprefix("Comment").strip(" :")])
    hint = say("Solve one: exactfrac solve --example NAME. Print one: exactfrac example NAME.")
    show([Table("ll", ["name", "what it shows"], rows), hint])
    return 0
