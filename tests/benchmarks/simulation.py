"""The same simulations in SimPy and here, in one run, on one core: python -m tests.benchmarks.simulation

Times are CPU time, the best of some tries, with the numbers drawn and the tables made into DataFrames. SimPy draws from
`random`; it is timed on a sample and scaled up. "First" is one try that compiles its loops, with llvmlite loaded.
With the argument `templates`, every template that can run long is timed instead, at two sizes. `spellings` does that
for models as other people might write them. Further words choose among the names.
"""

import math
import random
import statistics
import sys
import time
import tracemalloc
from contextlib import contextmanager
from functools import partial
from unittest.mock import patch

import numpy as np

import workbook
from tests.benchmarks import simpy_peers
from tests.long_runs import INVENTORY, QUEUE, SPELLINGS, long_templates, spelled
from workbook.compute import engine, generator
from workbook.compute.native import machine
from workbook.spec import loads

ROWS = 1_000_000
SIZES = (20_000, 200_000)


def best(work, tries):
    times = []
    for _ in range(tries):
        start = time.process_time()
        outcome = work()
        times.append(time.process_time() - start)
    return min(times), outcome


@contextmanager
def plain_install():
    with patch.object(engine, "WORTH_COMPILING", math.inf), patch.object(machine, "is_installed", lambda: False):
        yield


def drawing():
    """The two numbers of each customer, and their logarithms."""
    for stream in ("gaps", "services"):
        for first in range(0, 10_000, 250):
            starts = generator.starts(0, stream, np.arange(first, first + 250))
            np.log((generator.ranks(starts, np.arange(1, 101), 999_999) + 1) / 1e6)


def one_run(model, result, rows=None, **parameters):
    run = workbook.run(model, seed=1, rows=rows, parameters=parameters)
    return run.tables and run.results[result]


def mean(model, result, n):
    return workbook.replicate(model, n=n, workers=1).summary.loc[result, "mean"]


def races():
    """Each race's name, our work, a sample of SimPy's, and how many such samples make the whole."""
    chance, load = random.Random(1), workbook.load
    queue, peer = load("mm1"), partial(simpy_peers.queue, chance, ROWS // 50)
    for name, model, result, parameters in (
        ("mm1", queue, "average_wait", {}),
        ("mm1 at load 0.99", queue, "average_wait", {"mean_service": 0.99}),
        ("M/M/1 with LN in its recurrence", loads(QUEUE), "average_wait", {}),
        ("reorder-point inventory", loads(INVENTORY), "average_stock", {}),
        ("multi-server", load("multi-server"), "average_wait", {}),
    ):
        yield f"{name}, {ROWS:,} rows", partial(one_run, model, result, ROWS, **parameters), peer, 50
    for name, result, minutes, peer in (
        ("bank-teller", "W", ROWS * 13 // 4, simpy_peers.bank_teller),
        ("dump-trucks", "scale_utilization", ROWS * 5, simpy_peers.dump_trucks),
    ):
        ours = partial(one_run, load(name), result, stop_time=minutes)
        yield f"{name}, {minutes:,} minutes", ours, partial(peer, chance, minutes // 25), 25
    yield (
        "s-s-inventory, 1,000 replications",
        partial(mean, load("s-s-inventory"), "total_cost", 1000),
        lambda: statistics.fmean(simpy_peers.inventory(chance) for _ in range(50)),
        20,
    )
    yield (
        "mm1, 10,000 replications of 100",
        partial(mean, queue, "average_wait", 10_000),
        lambda: statistics.fmean(simpy_peers.queue(chance, 100) for _ in range(200)),
        50,
    )


def against_simpy(words):
    print(f"Loading llvmlite: {best(machine.compiler, 1)[0]:.2f} s" if "llvmlite" not in sys.modules else "")
    mean("mm1", "average_wait", 2)  # So that no race pays for an import.
    print(f"{'':52}{'SimPy':>8}{'first':>17}{'compiled':>17}{'plain':>17}  results")
    for name, ours, peer, samples in races():
        if words and not any(word in name for word in words):
            continue
        first = best(ours, 1)[0]
        rounds = [(best(ours, 1), best(peer, 1)) for _ in range(5)]  # In turn, to share the noise.
        (fast, answer), (sample, theirs) = map(min, zip(*rounds, strict=True))
        with plain_install():
            plain, same = best(ours, 2)
        assert same == answer
        seconds = [first, fast, plain]
        times = "".join(f"{each:8.3f} s{sample * samples / each:6.1f}x" for each in seconds)
        print(f"{name:52}{sample * samples:6.1f} s{times}  {answer:.3f} and {theirs:.3f}", flush=True)
        if "10,000" in name:
            print(f"  {fast / best(drawing, 5)[0]:.1f} times the cost of drawing the times alone")


def longest_table(model, options):
    return max(map(len, workbook.run(model, seed=1, **options).tables.values()))


def nanoseconds_a_row(model, options):
    seconds, rows = best(partial(longest_table, model, options), 2)
    return seconds / rows * 1e9


def bytes_a_row(model, options):
    tracemalloc.start()
    rows = longest_table(model, options)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / rows


def row_by_row(models, words):
    """`models` gives each one's name, itself, and the options for so many rows."""
    customer = best(partial(simpy_peers.queue, random.Random(1), 20_000), 5)[0] / 20_000 * 1e9
    print(f"SimPy's M/M/1 takes {customer:.0f} ns for a customer. For a row:")
    headers = [f"{what}, {rows:,}" for what in ("ns", "bytes", "plain ns") for rows in SIZES]
    print(f"{'':32}" + "".join(f"{each:>19}" for each in headers))
    costs = {}
    for name, model, options in models:
        if not words or any(word in name for word in words):
            with patch.object(engine, "WORTH_COMPILING", 0):
                row = [cost(model, options(rows)) for cost in (nanoseconds_a_row, bytes_a_row) for rows in SIZES]
            with plain_install():
                costs[name] = row + [nanoseconds_a_row(model, options(rows)) for rows in SIZES]
            print(f"{name:32}" + "".join(f"{each:19.0f}" for each in costs[name]), flush=True)
    for title, summary in (("median", statistics.median), ("worst", max)):
        print(f"{title:32}" + "".join(f"{summary(each):19.0f}" for each in zip(*costs.values(), strict=True)))


if __name__ == "__main__":
    if sys.argv[1:2] == ["templates"]:
        row_by_row(long_templates(), sys.argv[2:])
    elif sys.argv[1:2] == ["spellings"]:
        models = ((name, spelled(columns), lambda rows: {"rows": rows}) for name, columns in SPELLINGS.items())
        row_by_row(models, sys.argv[2:])
    else:
        against_simpy(sys.argv[1:])
