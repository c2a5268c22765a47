"""The commands and their arguments."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable

from exactfrac import __version__
from exactfrac.analysis.delivery import DEFAULT_STEP
from exactfrac.cli import batch, commands
from exactfrac.errors import InputError
from exactfrac.exact.algebraic import Number
from exactfrac.exact.courses import read_dose, whole_number


def _count(text: str) -> int:
    try:
        return whole_number(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _span(text: str) -> range:
    low, colon, high = text.partition(":")
    if not colon or _count(low) > _count(high):
        raise ArgumentTypeError("write it as LOW:HIGH with the lower first, like 1:100")
    return range(_count(low), _count(high) + 1)


def _step(text: str) -> Number:
    try:
        step, _ = read_dose(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None
    if not step:
        raise ArgumentTypeError("a step must be above 0 Gy")
    return step


def parser() -> ArgumentParser:
    top = ArgumentParser(
        prog="exactfrac",
        description="Solve the radiotherapy fractionation problem exactly. "
        "A research and teaching tool, not a medical device.",
        epilog="Start with: exactfrac solve --example head-and-neck. "
        "Exit 0: done; 1: the verdict is no; 2: bad input.",
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"exactfrac {__version__}")
    choices = top.add_subparsers(required=True, metavar="COMMAND")

    def command(
        name: str, run: Callable[[Namespace], int], summary: str, reads: str = "", json: bool = True
    ) -> ArgumentParser:
        sub = choices.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        sub.set_defaults(run=run)
        if reads:
            sub.add_argument(
                "file", metavar="FILE", nargs="?", help=f"{reads}, or - for standard input"
            )
            if name != "batch":
                sub.add_argument(
                    "--example", metavar="NAME", help="a built-in example in place of FILE"
                )
            sub.add_argument("--encoding", metavar="NAME", help="the file's code page, like cp1250")
        if json:
            sub.add_argument("--json", action="store_true", help="print JSON, with exact forms")
        return sub

    problem = "a problem file"
    sub = command("solve", commands.solve, "find the optimal schedule and regimes", problem)
    sub.add_argument(
        "--certificate",
        metavar="OUT",
        help="write a certificate; - prints it in place of the report",
    )
    sub.add_argument("--exact", action="store_true", help="show every exact form")
    sub.add_argument(
        "--step",
        metavar="GY",
        type=_step,
        default=DEFAULT_STEP,
        help="round doses to this step (default %(default)s)",
    )
    sub.add_argument(
        "--doses",
        metavar="K",
        type=_count,
        help="also find an optimum with exactly K non-zero doses",
    )

    sub = command("verify", commands.verify, "check a certificate")
    sub.add_argument("certificate", metavar="CERT", help="a certificate, or - for standard input")
    sub.add_argument(
        "--problem", dest="file", metavar="FILE", help="check that it is about this problem"
    )
    sub.add_argument("--example", metavar="NAME", help="or about this example")
    sub.add_argument("--encoding", metavar="NAME", help="the problem file's code page")

    sub = command("check", commands.check, "judge a schedule of your own", problem)
    sub.add_argument("course", metavar="COURSE", help='like "20 x 2.75" or "55 Gy in 20"')
    sub.add_argument("--exact", action="store_true", help="show every exact form")

    sub = command("sweep", commands.sweep, "find the best number of fractions", problem)
    sub.add_argument(
        "--range", metavar="LOW:HIGH", type=_span, help="the values of N (default 1 to fractions)"
    )

    vary = "tumor.alpha_beta, fractions, or ORGAN.sparing, ORGAN.alpha_beta or ORGAN.bed"
    sub = command(
        "conditions",
        commands.conditions,
        "derive the regime conditions, or apply them to a problem",
        problem,
    )
    sub.add_argument("--vary", metavar="KEY", help=f"map the regimes over {vary}")
    sub.add_argument("--format", choices=("text", "markdown", "latex"), help="default text")

    sub = command("explain", commands.explain, "work the problem as a lesson", problem, json=False)
    sub.add_argument(
        "--format",
        choices=("text", "markdown", "latex", "html"),
        help="default: by the suffix of OUT, or text",
    )
    sub.add_argument("-o", "--output", metavar="OUT", help="write to this file")

    sub = command("plot", commands.plot, "draw a figure", problem, json=False)
    sub.add_argument(
        "-o", "--output", metavar="OUT", required=True, help="a .png, .svg or .pdf file"
    )
    sub.add_argument(
        "--kind",
        choices=("lp", "schedule", "sweep", "map", "circles"),
        default="lp",
        help="default lp, the paper's Figure 1",
    )
    sub.add_argument("--vary", metavar="KEY", help=f"for the kind map: {vary}")
    sub.add_argument("--range", metavar="LOW:HIGH", type=_span, help="for the kind sweep")

    sub = command("exercise", commands.exercise, "print a problem for hand work", json=False)
    sub.add_argument(
        "--regimes", metavar="LIST", required=True, help="its optimal regimes, like single,unequal"
    )
    sub.add_argument(
        "--seed", metavar="K", type=int, default=0, help="the same seed gives the same file"
    )

    sub = command("dvh", commands.dvh, "list the structures of a plan", "a DVH export")
    sub.add_argument("--starter", action="store_true", help="print a problem file for this plan")
    sub.add_argument(
        "--prescription", metavar="GY", help="the total dose, where the file states none"
    )
    sub.add_argument(
        "--dose-unit", metavar="UNIT", help="Gy, cGy or %%, where the file states none"
    )
    sub.add_argument("--volume-unit", metavar="UNIT", help="cc or %%, where the file states none")

    sub = command("batch", batch.batch, "solve each case of a table", "a CSV, TSV or xlsx table")
    sub.add_argument("-o", "--output", metavar="OUT", help="write a .csv, .tsv or .xlsx file")
    sub.add_argument("--sheet", metavar="NAME", help="the sheet of a workbook")

    sub = command("example", commands.example, "list the examples, or print one", json=False)
    sub.add_argument("name", metavar="NAME", nargs="?")
    return top
