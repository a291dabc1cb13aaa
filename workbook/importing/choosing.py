"""Which sheet of a workbook to make a model of."""

from workbook.importing.original import Original
from workbook.spreadsheet.book import Unreadable
from workbook.spreadsheet.calculating import Calculator
from workbook.spreadsheet.rules import Rules


def chosen_sheet(calculator: Calculator, rules: Rules, wanted: str | None) -> str:
    """The one that is `wanted`, or the only candidate. Raises Unreadable otherwise, and lists the candidates."""
    if not calculator.trees.of:
        notes = "".join(f" {note}" for note in calculator.book.notes)
        raise Unreadable(f"it has no formulas, so there are no rules to make a model of.{notes}")
    found = _candidates(calculator, rules)
    listed = "".join(f'\n  --sheet "{name}"  {what}' for name, what in found.items())
    if wanted is not None:
        sheet = calculator.book.sheet_called(wanted)
        if not calculator.book.sheets[sheet].formulas:
            raise Unreadable(f'sheet "{sheet}" has no formulas. Choose another:{listed}')
        return sheet
    if len(found) > 1:
        raise Unreadable(f"several sheets could be the model. Choose one:{listed}")
    return next(iter(found))


def _candidates(calculator: Calculator, rules: Rules) -> dict[str, str]:
    """The sheets that calculate a table; failing those, that draw or have any formula. Hidden ones come last.

    A sheet that only sums up the largest table is part of that table's model.
    """
    sheets = calculator.book.sheets
    tables = sorted(
        (table for table in rules.tables if table.role == "table" and table.weight), key=lambda table: table.weight
    )
    described = {table.sheet: f"a table of {table.rows:,} rows and {len(table.columns)} columns" for table in tables}
    if len(described) > 1:
        summaries = Original(calculator, rules, tables[-1].sheet).own_sheets - {tables[-1].sheet}
        described = {name: words for name, words in described.items() if name not in summaries}
    described = described or {each.cell[0]: "random cells" for each in rules.draws}
    described = described or {
        name: f"{len(each.formulas):,} formulas" for name, each in sheets.items() if each.formulas
    }
    shown = [name for name in sheets if name in described and not sheets[name].hidden]
    return {name: described[name] for name in shown or described}
