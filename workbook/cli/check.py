"""`workbook check`."""

import argparse
from dataclasses import asdict
from typing import TYPE_CHECKING

from workbook.cli.display import print_json, printable, warn
from workbook.cli.options import Commands, add_command, add_variant, model_of, variant_of

if TYPE_CHECKING:
    from workbook.excel.audit import Opinion


def register(commands: Commands) -> None:
    parser = add_command(
        commands, "check", "have other programs recalculate the solution, and compare every cell", check_model
    )
    add_variant(parser)
    parser.add_argument("--json", action="store_true", help="print the differences as JSON")


def check_model(options: argparse.Namespace) -> int:
    from workbook.compute import run
    from workbook.excel.audit import check

    outcome = run(model_of(options), **variant_of(options))
    opinions = check(outcome)
    if options.json:
        print_json({"engines": [asdict(opinion) for opinion in opinions]})
    else:
        for opinion in opinions:
            _show(opinion)
    warn(dict.fromkeys([*outcome.warnings, *outcome.partings]))
    return int(any(opinion.differences and not opinion.overruled for opinion in opinions))


def _show(opinion: "Opinion") -> None:
    verdicts = [opinion.note] if opinion.note else []
    if opinion.differences:
        verdicts.insert(0, f"{len(opinion.differences):,} of {opinion.checked:,} cells differ from pandas")
    elif opinion.checked:
        verdicts.insert(0, f"all {opinion.checked:,} cells agree with pandas")
    print(f"{opinion.engine}: {'; '.join(verdicts)}")
    for each in opinion.differences:
        values = f"pandas has {each.expected!r}, {opinion.engine} has {each.found!r}"
        print(printable(f"  {each.sheet}!{each.cell}  {each.what}: {values}"))
