"""`workbook list` and `workbook new`."""

import argparse
from pathlib import Path

from workbook.api import is_workbook_path, load
from workbook.cli.display import printable
from workbook.cli.options import Commands, add_command, add_force, add_sheet
from workbook.errors import WorkbookError

_STARTER = """\
# Try it with:  workbook run {file}
format: 1
title: Bakery
story: >
  A bakery makes {{baked}} cakes a day, and gives away what it does not sell.
  Follow ten days and estimate the daily profit.

parameters:
  baked: {{value: 3, label: Cakes baked a day}}
  price: {{value: 12, label: Price of a cake}}
  cost: {{value: 5, label: Cost of a cake}}

distributions:
  demand_table:
    label: Demand
    digits: 2
    values: [1, 2, 3, 4, 5]
    probabilities: [0.10, 0.25, 0.30, 0.25, 0.10]

streams:
  demand_digits:
    digits: 2        # Add "given: 84 10 74 ..." to use digits of your own.

tables:
  days:
    rows: 10
    columns:
      day: ROW()
      demand_rn:
        label: Random digits
        draw: demand_digits
      demand: PICK(demand_table, demand_rn)
      sold: MIN(demand, baked)
      profit: price * sold - cost * baked
      profit_so_far: PREV(profit_so_far, 0) + profit

results:
  average_profit: AVERAGE(days.profit)
  days_sold_out: COUNTIF(days.sold, baked)

marking:
  by: rules          # Out of 100. A wrong rule costs its weight once, and a stray slip little.
  weights: {{sold: 4, profit: 4}}
"""


def register(commands: Commands) -> None:
    add_command(commands, "list", "list the templates", list_templates)
    parser = add_command(commands, "new", "start a model file of your own", new_model)
    parser.add_argument("name", metavar="NAME", help="the file to write; .yaml is added")
    parser.add_argument(
        "--from", dest="source", metavar="MODEL", help="a template or model file to copy, or a workbook of your own"
    )
    add_sheet(parser)
    add_force(parser)


def list_templates(options: argparse.Namespace) -> None:
    from workbook.spec.catalogue import templates, title_of

    topic, width = "", max(map(len, templates()))
    for name, path in templates().items():
        if path.parent.name != topic:
            print("\n" * bool(topic) + path.parent.name.replace("-", " ").capitalize() + ":")
            topic = path.parent.name
        print(f"  {name:{width}}  {title_of(path)}")


def new_model(options: argparse.Namespace) -> None:
    from workbook.files.output import write_file
    from workbook.spec import templates
    from workbook.spec.amending import marked_by_rule, own_copy

    if is_workbook_path(options.name) and not options.source:
        raise WorkbookError(f"To make a model of a workbook: workbook new NAME --from {_quoted(options.name)}")
    path = Path(options.name if options.name.lower().endswith((".yaml", ".yml")) else f"{options.name}.yaml")
    text, remarks = _STARTER.format(file=_quoted(path.name)), []
    if is_workbook_path(options.source):
        from workbook.importing import import_workbook

        imported = import_workbook(options.source, options.sheet, path.stem)
        text, remarks = imported.text, list(imported.report.lines())
    elif options.source or options.sheet:
        text = own_copy(load(options.source, options.sheet))
        text = marked_by_rule(text) if options.source in templates() else text
    write_file(path, text.encode(), force=options.force)
    for remark in remarks:
        print(printable(remark))
    print(f"Wrote {path}. Edit it, then try: workbook run {_quoted(str(path))}")
    if path.stem in templates():
        print(f'Mind the .yaml: "{path.stem}" alone is the template.')


def _quoted(name: str) -> str:
    return f'"{name}"' if " " in name else name
