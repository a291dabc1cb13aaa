"""What a layout of the student's own lacks of the exercise, and whether it may be there after all."""

from collections.abc import Iterator

from workbook.language import say
from workbook.marking.locate.headers import resemblance
from workbook.marking.locate.own.results import HINTS
from workbook.marking.locate.own.workings import Working
from workbook.marking.model_rules import needs_of, subject_of
from workbook.marking.placement import place, place_of_span
from workbook.spec import Model
from workbook.spec.model import Column
from workbook.spec.schedule import needed_by


def owed_by(working: Working, placed: set[str]) -> dict[str, int]:
    """A column that is left out is not missed if a later one does its work. Rows are, and so are results."""
    model, given, needs = working.around.model, working.given, needs_of(working.around.model)
    done = needed_by(needs, placed & needs.keys())
    owed = {name: 1 for name, result in model.results.items() if name not in placed and result.marks}
    for column in (each for each in columns_to_find(model) if each.marks and not each.stream):
        found = len(working.placement.cells.get(column.key, ()))
        lacks_rows = column.key in working.placement.marked and not model.tables[column.table].until
        if lacks_rows or column.key not in done:
            owed[column.key] = sum(each != "" for each in given.values[column.key][found:])
    return {name: count for name, count in owed.items() if count}


def notes_of_shortfall(working: Working, owed: dict[str, int]) -> Iterator[str]:
    model = working.around.model
    for table in model.tables_of():
        if not table.until and (rows := working.key.rows[table.name]) < (wanted := working.given.rows[table.name]):
            yield say(
                '"{label}" has {rows} of the {wanted} rows that were asked for. The others earn nothing.',
                label=table.label,
                rows=rows,
                wanted=wanted,
            )
    if lacking := [subject_of(model, name).label for name in owed if name not in working.placement.cells]:
        yield say("These were asked for but not found, and earn nothing: {list}.", list="; ".join(lacking))


def doubts_of_shortfall(working: Working, owed: dict[str, int]) -> Iterator[str]:
    """It is in doubt whether something is missing only if the sheet has something else that it could be."""
    model, placement = working.around.model, working.placement
    columns = [name for name in owed if name in model.columns and name not in placement.cells]
    homes = {model.columns[name].table for name in columns}
    spare = [n for match in working.matches if match.matcher.fits.table.name in homes for n in match.spare_strips()]
    found = {name.partition(".")[0] for name in placement.cells if "." in name}
    if spare or homes - found:
        could_be = f" It may be {place_of_span(spare[0].cells)}: point at it with --map." if spare else ""
        yield f"These columns were not found: {', '.join(model.columns[name].label for name in columns)}.{could_be}"
    results = [model.results[name] for name in owed if name in model.results]
    asked = sum(bool(each.marks) for each in model.results.values())
    others = (entry for entry in working.around.outcomes if entry.cell not in placement.spots)
    near = (n for n in others if any(resemblance(n.label, each) >= HINTS for each in results))
    if len(results) * 2 > asked:
        yield (
            f"{len(results)} of the {asked} results that were asked for were not found."
            if asked > 1
            else "The result was not found."
        )
    elif like := next((entry for entry in near if working.around.could_be_a_result(entry.cell)), None):
        yield f'{place(like.cell)}, "{like.label[:60]}", may be one of the results that were not found.'


def columns_to_find(model: Model) -> list[Column]:
    return [each for table in model.tables_of() for each in table.columns.values() if not each.counts_rows]
