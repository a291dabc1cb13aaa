import ast
import graphlib
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import workbook

PACKAGE = Path(workbook.__file__).parent
LAYERS = [
    "errors",
    "language",
    "files",
    "formulas",
    "spreadsheet",
    "spec",
    "compute",
    "excel",
    "importing",
    "handouts",
    "marking",
    "classroom",
    "stats",
    "api",
    "app",
    "cli",
]


@cache
def imports(path):
    return list(imported_by(path))


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert node.level == 0, path
            yield from (f"{node.module}.{each.name}" for each in node.names)
        elif isinstance(node, ast.Import):
            yield from (each.name for each in node.names)


def test_imports_run_one_way():
    edges = {
        (path.relative_to(PACKAGE).parts[0].removesuffix(".py"), name.split(".")[1])
        for path in PACKAGE.rglob("*.py")
        for name in imports(path)
        if name.startswith("workbook.") and name != "workbook.__version__" and path != PACKAGE / "__main__.py"
    }
    assert ("excel", "spec") in edges
    assert [edge for edge in edges if LAYERS.index(edge[0]) < LAYERS.index(edge[1])] == []


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


def module_graph():
    """The modules that each one imports, inside a function or only for its types too."""
    paths = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    return {
        module: {name if name in paths else name.rpartition(".")[0] for name in imports(path)} & paths.keys()
        for module, path in paths.items()
    }


def test_no_modules_import_each_other_in_a_circle():
    graph = module_graph()
    assert "workbook.compute.plots" in graph["workbook.compute.runs"]
    graphlib.TopologicalSorter(graph).prepare()  # Its CycleError names the circle.


@pytest.mark.parametrize(
    ("folder", "order"), [("marking", "locate judge report"), ("classroom", "setting collecting returning")]
)
def test_no_step_imports_a_later_one(folder, order):
    steps = {f"workbook.{folder}.{step}": place for place, step in enumerate(order.split())}

    def step_of(module):
        return steps.get(".".join(module.split(".")[:3]))

    edges = [(module, used) for module, uses in module_graph().items() for used in uses]
    edges = [edge for edge in edges if None not in map(step_of, edge)]
    assert edges and [(module, used) for module, used in edges if step_of(module) < step_of(used)] == []


def test_the_public_names_are_those_promised():
    promised = (
        "load run build verify replicate steady_state compare validate fit randomness Model ModelError WorkbookError"
    )
    assert sorted(workbook.__all__) == sorted([*promised.split(), "inspect"])
    assert all(callable(getattr(workbook, name)) for name in workbook.__all__)


def test_help_imports_nothing_heavy():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "workbook", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "replicate" in done.stdout and "argparse" in imported
    assert not imported & {"numpy", "pandas", "scipy", "openpyxl", "yaml", "matplotlib"}
