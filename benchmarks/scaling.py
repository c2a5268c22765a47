"""python -m benchmarks.scaling [organs] [fractions] [start] [batch]: how the costs grow.

Memory is the peak that a fresh process adds to what importing takes. It needs Linux.
"""

import os
import random
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from fractions import Fraction
from multiprocessing import get_context
from pathlib import Path

from exactfrac import Organ, Problem, Tumor, example, solve, verify


def best_time(action: Callable[[], object], rounds: int) -> float:
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def _crowded(count: int) -> None:
    """Each limit is a tangent of y = 200 − x²/50 at some x from 20 to 60, so each is an edge."""
    organs = []
    for index in range(count):
        x = 20 + Fraction(40 * index, count)
        ratio, y = x / 25, 200 - x * x / 50
        organs.append(Organ(str(index), alpha_beta=ratio, sparing=Fraction(1), bed=x + y / ratio))
    solution = solve(Problem(35, Tumor(alpha_beta="1.2345678"), organs))
    assert len(solution.vertices) == count + 2
    verify(solution.certificate())


def _crowded_cost(count: int) -> tuple[float, float]:
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    seconds = best_time(lambda: _crowded(count), 3)
    return seconds, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024


def organs() -> None:
    for count in (1000, 10_000, 100_000):
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh:
            seconds, memory = fresh.submit(_crowded_cost, count).result()
        print(
            f"{count:>9,} organs, with vertices and certificate: {seconds:.3f} s, {memory:.1f} MiB"
        )


def fractions() -> None:
    problem = example("head-and-neck")

    def whole(n: int) -> None:
        solution = solve(Problem(n, problem.tumor, problem.organs))
        float(solution.bed), solution.schedule, verify(solution.certificate())

    times: dict[int, list[float]] = {35: [], 10**6: []}
    for _ in range(500):
        for n, found in times.items():
            found.append(best_time(lambda: whole(n), 1))  # noqa: B023
    for n, found in times.items():
        print(f"N = {n:>9,}, with schedule and certificate: {1e6 * min(found):.0f} us")


def _process(*arguments: str) -> tuple[float, float]:
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def start() -> None:
    for arguments in (
        ("-m", "exactfrac", "solve", "--example", "head-and-neck"),
        ("-c", "import scipy.optimize"),
    ):
        seconds = min(_process(*arguments)[0] for _ in range(15))
        print(f"python {' '.join(arguments)}: {1000 * seconds:.0f} ms")


def batch() -> None:
    rng = random.Random(1)
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "cohort.csv")
        for count in (10_000, 100_000):
            with table.open("w") as file:
                file.write(
                    "case,fractions,tumor_alpha,tumor_alpha_beta,organ,alpha_beta,sparing,bed\n"
                )
                for case in range(count):
                    head = f"{case},{rng.randint(25, 45)},0.3,{rng.randint(3, 24) / 2}"
                    for organ in "abcd":
                        sparing, bed = rng.randint(30, 100) / 100, rng.randint(300, 1000) / 10
                        file.write(f"{head},{organ},{rng.randint(2, 6)},{sparing},{bed}\n")
            for output in (["-o", f"{folder}/out.csv"], ["--json"]):
                seconds, memory = _process("-m", "exactfrac", "batch", str(table), *output)
                print(
                    f"{count:>9,} cases, {output[0]}: {seconds:.1f} s, {memory:.0f} MiB in all",
                    flush=True,
                )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (organs, fractions, start, batch)}
    for name in sys.argv[1:] or parts:
        parts[name]()
