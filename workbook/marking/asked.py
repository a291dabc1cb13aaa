"""The cells that an exercise leaves to the student, and that carry marks."""

from functools import lru_cache

from workbook.excel.layout import Layout
from workbook.spec import Model


@lru_cache(maxsize=32)
def asked_in(layout: Layout) -> dict[str, frozenset[int]]:
    """The rows of each column and result."""
    blocks = [block for block in layout.blocks.values() if block.table.role != "chart"]
    asked = {
        key: frozenset(at for at in range(block.size.room) if not layout.is_given(key, at))
        for block in blocks
        for key in block.columns
    }
    asked |= {name: frozenset({0}) for name in layout.model.results if not layout.is_given(name)}
    asked |= {key: asked[key] - rows for key, rows in without_range(layout.model).items()}
    subjects = {**layout.model.columns, **layout.model.results}
    return {key: rows for key, rows in asked.items() if rows and subjects[key].marks}


def without_range(model: Model) -> dict[str, frozenset[int]]:
    """A value that cannot happen takes no digits, and people write that in many ways."""
    rows: dict[str, frozenset[int]] = {}
    for table in model.tables_of("distribution"):
        weights = model.streams.get(f"{table.name}.probability") or model.streams.get(f"{table.name}.frequency")
        if weights and (never := frozenset(at for at, weight in enumerate(weights.given or ()) if weight == 0)):
            rows |= {table.columns[name].key: never for name in ("from", "to") if name in table.columns}
    return rows
