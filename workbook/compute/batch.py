"""Many replications of a model at once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from workbook.compute.engine import execute
from workbook.compute.frame import Frame
from workbook.compute.generator import DEFAULT_SEED
from workbook.compute.native import machine
from workbook.compute.program import Program, tuned_program
from workbook.compute.redrawing import redrawn
from workbook.compute.variant import Setup, Variant, set_up
from workbook.errors import WorkbookError
from workbook.formulas.arrays import BLANK, Array, NeedsCells
from workbook.formulas.facts import Kind
from workbook.spec import Model
from workbook.spec.problems import suggestion

WORKING_CELLS = 30_000_000
"""The most cells of one chunk: 240 MB."""
WIDEST = 2048
_FEWEST_LANES = 48
_CACHED_CELLS, _LANES_FOR_A_LOOP = 2_000_000, 500
"""A compiled loop needs no great width, and is quicker on a chunk that stays in the processor's cache."""


@dataclass(frozen=True)
class Batch:
    results: dict[str, Array]
    """The results that are numbers or TRUE and FALSE. NaN where undefined or failed."""
    failed: Array
    unfinished: Array
    """True where a table reached its cap before `until` held."""
    reason: str | None
    """Why the first failed replication did."""
    columns: dict[str, Array]
    """Rows by replications. NaN for a blank, and past a table's end."""


def _seeded(model: Model, variant: Variant) -> Setup:
    return set_up(model, variant if variant.seed is not None else replace(variant, seed=DEFAULT_SEED))


@lru_cache(maxsize=64)
def _goals(program: Program) -> tuple[list[str], list[str]]:
    """The results to give, and all that must be computed: besides those, whatever can make a replication fail."""
    model, knowledge = program.model, program.knowledge
    results = [name for name in model.results if knowledge.scalar(name).kinds & (Kind.NUMBER | Kind.LOGICAL)]
    checks = [name for name, each in model.scalars.items() if each.role == "check"]
    columns = [key for key, each in model.columns.items() if model.tables[each.table].role == "table"]
    risky = [key for key in columns if program.can_fail(key) and Kind.TEXT not in knowledge.column(key).kinds]
    return results, [*checks, *results, *risky, *(table.until.key for table in model.tables.values() if table.until)]


def chunk_size(model: Model, variant: Variant) -> int:
    """How many replications to simulate at a time, for speed within a fixed memory."""
    setup = _seeded(model, variant)
    program = tuned_program(setup)
    steps = program.steps_for(_goals(program)[1])
    outside = program.handed_on(steps)
    cells = sum(
        setup.sizes[step.table].rows * max(1, len(outside.intersection(step.first))) for step in steps if step.table
    )
    size = min(WIDEST, WORKING_CELLS // max(cells, 1))
    if machine.is_installed():
        size = min(size, max(_CACHED_CELLS // max(cells, 1), _LANES_FOR_A_LOOP))
    return size - size % 2 if size >= _FEWEST_LANES else 1


def simulate(
    model: Model, variant: Variant, replications: range, *, antithetic: bool = False, columns: Sequence[str] = ()
) -> Batch:
    """Run the replications with these numbers. Each depends only on its number and the seed; number 0 is `run`'s.

    With `antithetic`, each odd replication mirrors the one before. Raises WorkbookError for a bad variant.
    """
    setup = _seeded(model, variant)
    program = tuned_program(setup)
    for key in columns:
        if key not in setup.model.columns:
            raise WorkbookError(
                f'{model.file}: there is no column "{key}". '
                f"{suggestion(key, setup.model.columns, 'Write table.column.')}"
            )
    results, goals = _goals(program)
    frame = Frame(program, setup, redrawn, replications, antithetic)
    execute(frame, [*results, *columns], goals)
    capped = [each for table, each in frame.capped.items() if setup.model.tables[table].at_cap != "stop"]
    batch = Batch(
        results={name: _numbers(frame, name) for name in results},
        failed=frame.failed,
        unfinished=np.logical_or.reduce([np.broadcast_to(each, len(replications)) for each in (False, *capped)])
        & ~frame.failed,
        reason=_reason(frame, [*goals, *columns]),
        columns={key: _numbers(frame, key) for key in columns},
    )
    frame.memory.release()
    return batch


def _numbers(frame: Frame, key: str) -> Array:
    is_column = key in frame.model.columns
    if frame.failed.all():
        return np.full((1, len(frame.failed)) if is_column else len(frame.failed), np.nan)
    try:
        cells = frame.stack(key).cells if is_column else frame.array(key)
    except NeedsCells:
        if is_column:
            raise WorkbookError(f'{frame.model.file}: column "{key}" does not hold numbers.') from None
        cells = np.array([value if isinstance(value, float | bool) else np.nan for value in frame.lanes[key]], float)
    return np.where((cells >= BLANK) | frame.failed, np.nan, cells + 0.0)


def _reason(frame: Frame, goals: list[str]) -> str | None:
    if not frame.failed.any():
        return None
    lane = int(frame.failed.argmax())
    alone = Frame(frame.program, frame.setup, redrawn, frame.replications[lane : lane + 1], frame.antithetic)
    execute(alone, goals)
    return str(alone.error or frame.error or "a number grew too large")
