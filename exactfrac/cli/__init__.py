"""The `exactfrac` command: arguments in, a view out, and an exit code."""

import os
import sys
import warnings
from collections.abc import Sequence

from exactfrac.cli import output
from exactfrac.cli.arguments import parser
from exactfrac.errors import InfeasibleError, InputError, InputWarning
from exactfrac.views.json_documents import failure_document


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit 0: done. 1: the verdict is no. 2: bad input. 130: interrupted. 141: a closed pipe."""
    output.tolerate_any_console()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: output.tell(f"warning: {message}")
            code = _run(arguments)
        if sys.stdout is not None:
            sys.stdout.flush()
    except KeyboardInterrupt:
        output.tell("interrupted")
        return 130
    except OSError as error:  # reading and writing files report their own, so it is the output
        os.dup2(
            os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno()
        )  # or Python fails again at exit
        if isinstance(error, BrokenPipeError):
            return 141
        output.tell(f"cannot write the output: {error.strerror}")
        return 2
    return code


def _run(arguments: Sequence[str] | None) -> int:
    try:
        options = parser().parse_args(arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    try:
        return int(options.run(options))
    except InputError as error:
        output.tell(str(error))
        return 2
    except InfeasibleError as error:
        output.tell(f"infeasible: {error}")
        if getattr(options, "json", False):
            output.show_json(failure_document(error))
        return 1
