"""Write the pages that come from the code: python docs/generate.py [--pictures]

The pictures need LibreOffice, and poppler's pdftotext and pdftoppm.
"""

import io
import subprocess
import sys
import tempfile
from itertools import groupby
from pathlib import Path

from PIL import Image, ImageChops

import workbook
from workbook.excel import layout_of, render
from workbook.files import libreoffice
from workbook.formulas.functions import FUNCTIONS
from workbook.formulas.functions.lacking import LACKING
from workbook.spec import loads, templates

DOCS = Path(__file__).parent
MADE = "<!-- Made by docs/generate.py. -->\n"
STORED_ONLY = ("ANCHORARRAY", "SINGLE")  # A file's names for A1# and @A1.
SIGNS = {"negative": "-a", "%": "a%"}


def functions_page():
    lines = ["# Functions", "", MADE, "A model can use these, in any case. Arguments in [brackets] may be left out."]
    topics = dict.fromkeys(
        ["Added to Excel's", "Operators", *(each.topic for each in FUNCTIONS.values() if each.in_models)]
    )
    for topic in topics:
        lines += ["", f"## {topic}", "", "| written | gives |", "| --- | --- |"]
        for name, function in FUNCTIONS.items():
            if function.in_models and function.topic == topic and name == function.name != "sure":
                others = [f"`{other}`" for other, each in FUNCTIONS.items() if each.name == name != other]
                usage = function.usage if name.isupper() else SIGNS.get(name, f"a {name} b")
                lines.append(f"| `{usage}` | {function.doc}{f' Also {others[0]}.' if others else ''} |")
    return "\n".join(lines + workbook_functions()) + "\n"


def workbook_functions():
    written = (name for name in FUNCTIONS if name[0].isupper() and name not in STORED_ONLY)
    only = sorted((FUNCTIONS[name].topic, name) for name in written if not FUNCTIONS[name].in_models)
    lines = ["", "## Only in workbooks", ""]
    lines += [
        "A workbook that we mark or inspect may use the functions above in Excel's wider forms, and also these.",
        "",
    ]
    lines += [f"- {topic}: {', '.join(name for _, name in group)}." for topic, group in groupby(only, lambda x: x[0])]
    lines += [
        "",
        "## Not calculated",
        "",
        "A formula with one of these is [unsupported](limits.md#formulas-that-are-calculated).",
        "",
    ]
    return lines + [f"- {kind.capitalize()}: {', '.join(names)}." for kind, names in LACKING.items()]


def gallery_page():
    lines = ["# Templates", "", MADE, "Download a template's workbooks here, or give its name to any command."]
    lines += ["Each picture is the top of the solution, as LibreOffice shows it."]
    for topic, paths in groupby(templates().values(), lambda path: path.parent.name):
        lines += ["", f"## {topic.replace('-', ' ').capitalize()}"]
        for path in paths:
            model, name = workbook.load(path), path.stem
            values = {key: each.value for key, each in model.parameters.items()}
            links = [f"[{kind}](../sheets/{topic}/{name}-{kind}.xlsx)" for kind in ("exercise", "solution")]
            lines += ["", f"### `{name}`: {model.told(model.title, values)}", ""]
            lines += [", ".join([f"[Model](../templates/{topic}/{name}.yaml)", *links]), ""]
            lines.append(f"![{name}](pictures/{name}.png)")
    return "\n".join(lines) + "\n"


def page_picture(pdf, sheet):
    """The first page whose footer names the sheet, without its margins."""
    pages = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, text=True, check=True).stdout
    number = next(
        n for n, page in enumerate(pages.split("\f"), 1) if page.strip().splitlines()[-1].strip().startswith(sheet)
    )
    command = ["pdftoppm", "-r", "88", "-f", str(number), "-l", str(number), "-png", pdf]
    image = Image.open(io.BytesIO(subprocess.run(command, capture_output=True, check=True).stdout)).convert("RGB")
    image = image.crop((0, 0, image.width, image.height - 70))
    return image.crop(ImageChops.invert(image).getbbox())


def pictures():
    (DOCS / "pictures").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        shop = loads((DOCS.parent / "README.md").read_text("utf-8").split("```")[1].removeprefix("yaml"), "shop")
        runs = {Path(folder, f"{number}.xlsx"): workbook.run(each) for number, each in enumerate([shop, *templates()])}
        for path, run in runs.items():
            path.write_bytes(render(run, solution=True))
        for run, pdf in zip(runs.values(), libreoffice.convert(runs, "pdf", folder, 1200), strict=True):
            blocks = [block for block in layout_of(run).blocks.values() if block.table.role == "table"]
            image = page_picture(pdf, max(blocks, key=lambda block: len(block.columns)).sheet if blocks else "Results")
            image = image.crop((0, 0, image.width, min(image.height, 300)))
            if run.model.charts:
                run.plot(next(iter(run.model.charts))).savefig(file := io.BytesIO(), dpi=64)
                chart = Image.open(file)
                both = Image.new("RGB", (max(image.width, chart.width), image.height + chart.height + 10), "white")
                both.paste(image), both.paste(chart, (0, image.height + 10))
                image = both
            image.quantize(64).save(DOCS / "pictures" / f"{run.model.name}.png", optimize=True)


if __name__ == "__main__":
    (DOCS / "functions.md").write_text(functions_page(), "utf-8")
    (DOCS / "gallery.md").write_text(gallery_page(), "utf-8")
    if "--pictures" in sys.argv:
        pictures()
