"""Building and marking a class of grocery exercises, beside XlsxWriter and `formulas`.

    python -m tests.benchmarks.classroom [building | marking] [--small 300] [--large 3000]

The peers run on one core, so the ratios to them are of our work on one core too. Imports are not counted.
"""

import argparse
import contextlib
import io
import random
import tempfile
import threading
import time
from pathlib import Path

import formulas
import openpyxl
import psutil
import xlsxwriter

from workbook.classroom import build_class, verify_class

SAMPLE = 12  # Files for `formulas`, which takes seconds for each.


def seconds(function, *arguments, **options):
    start = time.perf_counter()
    result = function(*arguments, **options)
    return time.perf_counter() - start, result


def build(folder, count, **options):
    folder.mkdir()
    (folder / "roster.csv").write_text("id,name\n" + "".join(f"{n:06},Student {n}\n" for n in range(count)))
    return seconds(build_class, "grocery", folder / "roster.csv", folder, seed=1, **options)


def cells_of(path):
    """Each sheet's cells, as XlsxWriter is to be given them."""
    book, values = (openpyxl.load_workbook(path, data_only=only) for only in (False, True))
    return [
        [
            (cell.row - 1, cell.column - 1, cell.value, values[sheet.title][cell.coordinate].value, cell.style_id)
            for row in sheet.iter_rows()
            for cell in row
            if cell.value is not None or cell.has_style
        ]
        for sheet in book
    ]


def write_with_xlsxwriter(sheets, path):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        styles = {}
        for cells in sheets:
            sheet = book.add_worksheet()
            for row, column, content, value, style in cells:
                if style not in styles:
                    styles[style] = book.add_format({"border": 1, "bg_color": f"#{style:06}"})
                if content != value:
                    sheet.write_formula(row, column, content, styles[style], value or 0)
                else:
                    sheet.write(row, column, content, styles[style])
    path.write_bytes(file.getvalue())


def hand_in(built, folder):
    """A third of the class makes a mistake and fills it down, and another third types a wrong number."""
    folder.mkdir()
    chance = random.Random(1)
    for number, path in enumerate(built.solutions.values()):
        if number % 3 == 0:
            (folder / f"work {number}.xlsx").write_bytes(path.read_bytes())
            continue
        book = openpyxl.load_workbook(path)
        if number % 3 == 1:
            for row in range(6, 25):
                book["Customers"][f"G{row}"] = f"=D{row}"
        else:
            book["Customers"][f"I{chance.randrange(6, 25)}"] = 99
        book.save(folder / f"work {number}.xlsx")
    return folder


def calculate_with_formulas(paths):
    with contextlib.redirect_stderr(io.StringIO()):  # It draws progress bars.
        for path in paths:
            formulas.ExcelModel().loads(str(path)).finish().calculate()


def peak_memory(function, *arguments, **options):
    """The function's time, and the most memory that this process or any worker used meanwhile."""
    peak, done = [0], threading.Event()

    def watch():
        while not done.wait(0.2):
            for process in (psutil.Process(), *psutil.Process().children(recursive=True)):
                try:
                    peak.append(process.memory_info().rss)
                except psutil.Error:
                    continue

    threading.Thread(target=watch, daemon=True).start()
    taken, marked = seconds(function, *arguments, **options)
    done.set()
    if marked.counts["marked"] != len(marked):
        raise SystemExit(f"Not every file was marked: {marked.counts}")
    return taken, max(peak)


def building(root, count):
    """In CPU time. XlsxWriter writes two files after each of our students, so both meet the same load."""
    _, one = build(root / "one", 1)
    pair = [cells_of(path) for paths in (one.exercises, one.solutions) for path in paths.values()]
    turns = []

    def take_turn(done, total):
        start = time.process_time()
        for kind, sheets in enumerate(pair):
            write_with_xlsxwriter(sheets, root / f"{done}-{kind}.xlsx")
        turns.append(time.process_time() - start)

    start = time.process_time()
    build(root / "class", count, workers=1, progress=take_turn)
    ours, theirs = time.process_time() - start - sum(turns), sum(turns)
    print(f"Building {count}: {ours:.1f} s, {ours / theirs:.2f} times XlsxWriter's {theirs:.1f} s (at most 2)")


def marking(root, small, large):
    each, classes = {}, {}
    for count in (small, large):
        _, built = build(root / f"class-{count}", count)
        classes[count] = built.assignment, hand_in(built, root / f"work-{count}")
        taken, peak = peak_memory(verify_class, *classes[count], root / f"out-{count}")
        each[count] = taken / count
        print(f"Marking {count} on every core: {taken:.1f} s, at most {peak / 1e6:.0f} MB a process (under 500)")
    print(f"Time for each at {large}: {each[large] / each[small]:.2f} times that at {small} (at most 1)")

    assignment, work = classes[small]
    alone, _ = seconds(verify_class, assignment, work, workers=1)
    whole, _ = seconds(verify_class, assignment, work, root / "out", workers=1)
    sample = [work / f"work {number}.xlsx" for number in range(min(small, SAMPLE))]
    theirs = seconds(calculate_with_formulas, sample)[0] * small / len(sample)
    print(f"`formulas` loads and calculates a file in {theirs / small:.2f} s. All {small} on one core (at least 20):")
    print(f"  marking: {alone:.1f} s, {theirs / alone:.1f} times as fast")
    print(f"  with feedback, gradebook and report: {whole:.1f} s, {theirs / whole:.1f} times as fast")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", nargs="?", choices=["building", "marking"], help="both by default")
    parser.add_argument("--small", type=int, default=300, help="students in the class that meets the peers")
    parser.add_argument("--large", type=int, default=3000, help="students in the class that shows how marking grows")
    options = parser.parse_args()
    if options.large <= options.small:
        parser.error("--large must be more than --small")
    with tempfile.TemporaryDirectory() as name:
        if options.part != "marking":
            building(Path(name), options.small)
        if options.part != "building":
            marking(Path(name), options.small, options.large)


if __name__ == "__main__":
    main()
