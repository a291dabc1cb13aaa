"""The manual's examples are run, page by page, and their output is compared with what the page shows."""

import re
import runpy
import shlex
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import workbook
from tests.importing.handmade import written
from workbook.cli import main, make_parser

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```(\w+)\n(.*?)^```|^    (workbook [^\n]*)$", re.MULTILINE | re.DOTALL)


def slip(solution, cell, value):
    book = openpyxl.load_workbook(solution)
    book["Customers"][cell] = value
    book.save("ann.xlsx")


def class_download():
    students = workbook.build("grocery", "week3", roster="roster.csv", marks_by="rules").solutions
    with zipfile.ZipFile("download.zip", "w") as archive:
        archive.write(students["107"], "leeann_107_1_work.xlsx")
    Path("late.xlsx").write_bytes(students["233"].read_bytes())


TIMES = pd.DataFrame({"Service time": np.random.default_rng(1).gamma(2.5, 2, 60).round(2)})
EXPORT = 'Student,ID,Section,Week 3 (77)\n    Points Possible,,,10\n"Lee, Ann",107,A,\n"Young, Cy",233,A,\n'
KIOSK = [
    "A1 Service time | 3",
    "D1 From | Gap",
    "D2:D4 0; 0.3; 0.8 | 1; 3; 6",
    "A6 Customer | Random number | Arrives | Begins | Wait",
    "A7 1 | - | 0 | =C7 | =D7-C7",
    "A8:A16 2.. | 0.1; 0.5; 0.9; 0.2 | =C7+VLOOKUP(B8,$D$2:$E$4,2) | =MAX(C8,D7+$B$1) | =D8-C8",
    "E11 0",
    "A18 Average wait | =AVERAGE(E7:E16)",
]
FILES = {
    "kiosk.xlsx": lambda: Path("kiosk.xlsx").write_bytes(written(KIOSK)),
    "roster.csv": lambda: Path("roster.csv").write_text("id,name\n107,Ann Lee\n233,Cy Young\n"),
    "download.zip": class_download,
    "export.csv": lambda: Path("export.csv").write_text(EXPORT),
    "shop.yaml ann.xlsx": lambda: slip("shop-solution.xlsx", "D7", 13),
    "grocery ann.xlsx": lambda: slip(workbook.build("grocery", "handed-in").solution, "I22", 81),
    "own.xlsx": lambda: (
        workbook.run("grocery").tables["customers"].to_excel("own.xlsx", sheet_name="Sheet", index=False)
    ),
    "days.csv": lambda: Path("days.csv").write_text("day,wait\n1,0.41\n2,0.63\n3,0.72\n"),
    "service-times.csv": lambda: TIMES.to_csv("service-times.csv", index=False),
    "log.xlsx": lambda: TIMES.to_excel("log.xlsx", sheet_name="March", index=False),
    "numbers.txt": lambda: np.savetxt("numbers.txt", np.random.default_rng(1).random(200), "%.4f"),
}


@pytest.mark.parametrize(
    "page", [page for page in PAGES if EXAMPLE.search(page.read_text("utf-8"))], ids=lambda p: p.stem
)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    made = set()

    def prepare(example):
        for name in (name for name in FILES if name in example and name not in made):
            made.add(name)
            FILES[name]()
        capsys.readouterr()

    for language, block, command in EXAMPLE.findall(page.read_text("utf-8")):
        if command:
            prepare(command)
            assert main(shlex.split(command)[1:]) == 0, (command, capsys.readouterr().err)
        elif language == "python":
            prepare(block)
            exec(block, {"__name__": "example"})
        elif language == "yaml" and (named := re.match(r"# (\S+\.yaml)\n", block)):
            Path(named[1]).write_text(block, "utf-8")
        for command, shown in re.findall(
            r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block if language == "console" else "", re.MULTILINE
        ):
            prepare(command)
            main(shlex.split(command)[1:])
            assert "".join(capsys.readouterr()).split() == shown.split()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_every_option_that_the_manual_names_exists(capsys):
    for command in make_parser().commands:
        with pytest.raises(SystemExit):
            main([command, "--help"])
    options = re.compile(r"(?<![\w-])--[a-z][a-z-]*")
    manual = "".join(page.read_text("utf-8") for page in PAGES if page.stem not in ("design", "figures"))
    assert set(options.findall(manual)) - set(options.findall(capsys.readouterr().out)) == {"--thorough"}  # pytest's


@pytest.mark.parametrize("name", ["functions", "gallery"])
def test_generated_pages_are_not_stale(name):
    fresh = runpy.run_path(ROOT / "docs" / "generate.py")[f"{name}_page"]()
    assert (ROOT / "docs" / f"{name}.md").read_text("utf-8") == fresh, "run: python docs/generate.py"
