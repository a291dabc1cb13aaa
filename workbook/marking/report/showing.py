"""Naming cells and showing values as the student's own sheet does: its headers, times of day, codes and money."""

import re
from dataclasses import dataclass
from typing import Any

from workbook.compute.series import plain
from workbook.formulas.addresses import address, span_address
from workbook.formulas.functions import text
from workbook.formulas.serials import SECONDS_A_DAY
from workbook.language import say
from workbook.marking.answers import as_number, is_error, shown, shows_clock
from workbook.marking.judge.evidence import Evidence
from workbook.marking.key import Spot
from workbook.marking.report.findings import Plain
from workbook.marking.views import Clock
from workbook.spec.model import Labelled
from workbook.spec.quantities import is_money
from workbook.spreadsheet.rules.captions import label_of

_LONGEST_HEADER = 60
_DIGITS = re.compile(r"(?<![.\d])(0+)(?:\.(0+))?(?![\d,.#])")


@dataclass(frozen=True)
class Showing:
    """A `name` is that of a column, result, parameter or stream."""

    evidence: Evidence

    def subject(self, name: str) -> Labelled:
        model = self.evidence.model
        return model.columns.get(name) or model.scalars.get(name) or model.parameters.get(name) or model.streams[name]

    def label(self, name: str) -> str:
        """What the model calls it."""
        model = self.evidence.model
        label = model.told(self.subject(name).label, self.evidence.key.values)
        table = model.tables[model.columns[name].table] if name in model.columns else None
        return f"{table.label}, {label[0].lower()}{label[1:]}" if table and table.role == "distribution" else label

    def header(self, name: str) -> str:
        """What the sheet calls it, or else where it stands."""
        placement, contents = self.evidence.placement, self.evidence.contents
        if placement.ours or name not in placement.cells:
            return self.label(name)
        cells, places = placement.cells[name], contents.rules.places
        if name in self.evidence.model.columns:
            words = next((places[cell][1].header for cell in cells if cell in places), "")
        else:
            words = " ".join(label_of(cells[0], contents.values, places).split())
        return words if 0 < len(words) <= _LONGEST_HEADER else span_address(cells)

    def where(self, spot: Spot) -> str:
        """Such as "Time service ends, customer 18"."""
        model, placement, header = self.evidence.model, self.evidence.placement, self.header(spot[0])
        if spot[0] not in model.columns:
            return header
        columns = model.tables[model.columns[spot[0]].table].columns.values() if placement.ours else ()
        counter = next((each.label for each in columns if each.counts_rows and each.label.isalpha()), "")
        if len(counter) > 2 and counter != "Row":
            return say("{header}, {counter} {number}", header=header, counter=counter.lower(), number=spot[1] + 1)
        cell = address(placement.cell(spot))
        return cell if header == span_address(placement.cells[spot[0]]) else f"{header}, {cell}"

    def is_time(self, name: str) -> bool:
        view = self.evidence.placement.views.get(name)
        return isinstance(view, Clock) or (view is None and shows_clock(self.subject(name).format))

    def value(self, name: str, value: Any, exactly: bool = False) -> str:
        """One of the model's values, as the sheet would show it."""
        return self.content(name, self.evidence.placement.written(name, value), exactly)

    def found(self, spot: Spot, exactly: bool = False) -> str:
        """What the cell holds. A number kept as text, as all in a CSV file are, stays as it was typed."""
        content = self.evidence.values.get(self.evidence.placement.cell(spot))
        typed = isinstance(content, str) and as_number(content) is not None
        return str(content).strip() if typed else self.content(spot[0], content, exactly)

    def content(self, name: str, content: Any, exactly: bool = False) -> str:
        """`exactly` gives the digits that tell near numbers apart."""
        model, subject = self.evidence.model, self.subject(name)
        if type(content) is not float:
            return shown(content)
        if self.is_time(name):
            return _time(content, self._clock_format(name), exactly)
        if name in self.evidence.placement.views:
            return shown(content, exactly=exactly)
        if is_money(subject.format) and not exactly:
            return _money(content, subject.format)
        stream = model.streams.get(getattr(subject, "stream", None) or "")
        return shown(content, getattr(stream or subject, "digits", None), exactly)

    def plain(self, name: str, content: Any) -> Plain:
        """For JSON. A time is text, such as "8:30"."""
        if type(content) is float and self.is_time(name):
            return self.content(name, content)
        return content.code if is_error(content) else None if content is None else plain(content)

    def _clock_format(self, name: str) -> str:
        sheets, cells = self.evidence.contents.book.sheets, self.evidence.placement.cells.get(name, [])
        theirs = (sheets[cell[0]].formats.get(cell[1:], "") for cell in cells[:3])
        return next(filter(shows_clock, (*theirs, self.subject(name).format)), "h:mm")


def _time(days: float, looks: str, exactly: bool) -> str:
    """With seconds if it has any, and with hours that run on if it is past a day."""
    if round(days * SECONDS_A_DAY) % 60 and ":ss" not in looks.lower():
        looks = re.sub(":mm", ":mm:ss", looks, flags=re.IGNORECASE)
    if exactly:
        looks = "[h]:mm:ss.000"
    elif 1 <= abs(days) < 366 and not re.search("[dD]|/", looks):
        looks = re.sub("^[hH]+", "[h]", looks)
    return "-" * (days < 0) + text.shown(round(abs(days) * SECONDS_A_DAY, 3) / SECONDS_A_DAY, looks)


def _money(amount: float, looks: str) -> str:
    """With more decimals where the format would hide some."""
    places = next((n for n in (0, 2, 3) if abs(amount - round(amount, n)) < 1e-9), 4)
    wider = _DIGITS.sub(lambda match: f"{match[1]}.{(match[2] or '').ljust(places, '0')}".rstrip("."), looks)
    return text.shown(amount, wider)
