"""Streams: random digits, numbers u, recorded data, and columns that feed other tables."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from workbook.errors import WorkbookError
from workbook.formulas.values import Value, text
from workbook.spec.document import Item
from workbook.spec.labels import LABEL_KEYS, labelled, one_of
from workbook.spec.model import Model, Stream
from workbook.spec.problems import Problems, refusal
from workbook.spec.quantities import parse_quantity, shares_of_a_day
from workbook.spreadsheet.reading.columns import read_column

MOST_DIGITS = 10

Loader = Callable[[Item], Model]


def read_stream(item: Item, problems: Problems, load: Loader) -> Stream:
    keys = ("digits", "decimals", "given", "recorded", "redraw", "from", "after", *LABEL_KEYS)
    fields = item.fields(keys, problems)
    origin = one_of(item, fields, "given", "recorded", "from", needed=False)
    one_of(item, fields, "digits", "decimals", needed=False)
    stream = Stream(
        **labelled(item, fields),
        digits=fields["digits"].whole(1, MOST_DIGITS) if "digits" in fields else None,
        decimals=fields["decimals"].whole(1, MOST_DIGITS) if "decimals" in fields else Stream.decimals,
        then_blank="after" in fields and fields["after"].choice("blank", "error") == "blank",
    )
    if origin == "recorded":
        one_of(item, fields, "recorded", "digits")
        return recorded(stream, fields["recorded"], fields.get("redraw"), problems, load)
    if "redraw" in fields:
        raise refusal(
            fields["redraw"].place, '"redraw" goes with "recorded" data', "A seed redraws random numbers by itself."
        )
    if origin == "from":
        return replace(stream, source=fields["from"].text(), span=fields["from"].place)
    if origin == "given":
        return replace(stream, given=tuple(_given(stream, each, problems) for each in _listed(fields["given"])))
    return stream


def _listed(item: Item) -> list[Item]:
    if not item.items():
        raise refusal(item.place, f'"{item.name}" is empty')
    return item.items()


def _given(stream: Stream, item: Item, problems: Problems) -> float:
    with problems:
        if stream.digits is None:
            if not 0 <= item.number() < 1:
                hint = (
                    'Give the stream "digits" if these are random digits, '
                    'or write "recorded" for "given" if they are data.'
                )
                raise refusal(item.place, f'{item.text()} in stream "{stream.name}" is not between 0 and 1', hint)
        elif not (item.text().isascii() and item.text().isdigit()):
            hint = 'For numbers between 0 and 1, leave out "digits".' if "." in item.text() else ""
            raise refusal(item.place, f'"{item.text()}" in stream "{stream.name}" is not made of digits', hint)
        elif len(item.text()) > stream.digits:
            hint = f"Is a space missing? {10**stream.digits} is written {'0' * stream.digits}."
            raise refusal(
                item.place,
                f'{item.text()} is too long for stream "{stream.name}", which has {stream.digits} digits',
                hint,
            )
        return item.number()
    return 0.0


def recorded(stream: Stream, data: Item, redraw: Item | None, problems: Problems, load: Loader) -> Stream:
    """A stream of data, from a list or a file."""
    values: list[Value] = [each.constant() for each in _listed(data)]
    odd = [each for each, value in zip(data.items(), values, strict=True) if isinstance(value, str)]
    if 0 < len(odd) < len(values) / 2:
        raise refusal(odd[0].place, f'"{odd[0].text()}" is not a number, as the other values of "{stream.name}" are')
    given = tuple(each.text() for each in data.items()) if odd else tuple(values)
    format = stream.format or data.format_written() * (not odd)
    return replace(
        stream, format=format, given=given, recorded=True, redraw=load(_redrawing(redraw)) if redraw else None
    )


def _redrawing(redraw: Item) -> Item:
    """The document of a small model that draws the data anew."""

    def item(value: object, key: str = "") -> Item:
        entries = {k: item(v, k) for k, v in value.items()} if isinstance(value, dict) else value
        return value if isinstance(value, Item) else Item(entries, redraw.place, replace(redraw.place, text=key))

    distribution = dict(redraw.entries())
    decimals = distribution.pop("decimals").whole(0, MOST_DIGITS) if "decimals" in distribution else 6
    formula = (
        f"ROUND(PICK(redraw, u), {decimals})"
        if "family" in distribution or "interpolate" in distribution
        else "PICK(redraw, u)"
    )
    return item(
        {
            "distributions": {"redraw": replace(redraw, value=distribution)},
            "streams": {"u": {}},
            "tables": {"data": {"rows": "1", "columns": {"u": {"draw": "u"}, "value": formula}}},
        }
    )


def with_files_read(item: Item, problems: Problems, holds_data: bool = False) -> Item:
    """A document with each `{file: …}` of data replaced by the values, so that it stands alone."""
    if not isinstance(item.value, dict):
        return item
    if holds_data and "file" in item.value:
        with problems:
            return _from_file(item, problems)
        return replace(item, value="0")
    entries = {
        key: with_files_read(each, problems, key in ("recorded", "data", "given")) for key, each in item.value.items()
    }
    return replace(item, value=entries)


def _from_file(item: Item, problems: Problems) -> Item:
    fields = {key: each.text() for key, each in item.fields(("file", "column", "sheet", "encoding"), problems).items()}
    place = item.value["file"].place
    path = Path(place.source.folder or "") / fields["file"].replace("\\", "/")
    try:
        values, _, doubts = read_column(path, fields.get("column"), fields.get("sheet"), fields.get("encoding"))
    except (WorkbookError, ValueError) as error:
        raise refusal(place, "this data cannot be read", str(error)) from None
    if doubts:
        advice = doubts[0].replace("--encoding", 'the key "encoding"') + " Take it out." * ("a total" in doubts[0])
        raise refusal(place, "this data is in doubt", advice)
    if any(isinstance(value, str) and parse_quantity(value) is None for value in values):
        values = shares_of_a_day(values) or values
    return replace(item, value=[Item(text(value), place) for value in values])
