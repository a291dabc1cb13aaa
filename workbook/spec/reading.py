"""From the text of a YAML file to items, within limits."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate
from typing import Any

import yaml

from workbook.formulas.source import Source, Span
from workbook.spec.document import Item
from workbook.spec.problems import ModelError, Problems, refusal
from workbook.spec.syntax import explained

MOST_BYTES = 10_000_000
MOST_ITEMS = 200_000
"""Counted with every alias written out."""
MOST_DEPTH = 20


class _Reader:
    """Builds items from the parser's events, within the limits."""

    def __init__(self, source: Source, problems: Problems) -> None:
        self.source, self.problems = source, problems
        self.starts = [
            0,
            *accumulate(len(line) for line in re.findall("[^\n\x85\u2028\u2029]*(?:.|\n|$)", source.text)),
        ]
        self.events: Iterator[Any] = yaml.parse(source.text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        self.anchors: dict[str, tuple[Item, int]] = {}
        self.count = 0

    def span(self, start: Any, end: Any, text: str = "") -> Span:
        first, last = (self.starts[min(mark.line, len(self.starts) - 1)] + mark.column for mark in (start, end))
        return Span(self.source, min(first, len(self.source.text)), last, text)

    def document(self) -> Item:
        items = [self.item(next(self.events), 0) for event in self.events if isinstance(event, yaml.DocumentStartEvent)]
        if len(items) > 1 and items[1].value:
            raise refusal(items[1].span, "a second document starts here", "Take out the --- line above it.")
        return items[0] if items else Item("", Span(self.source, 0, 0))

    def item(self, event: Any, depth: int) -> Item:
        span = self.span(event.start_mark, event.end_mark, getattr(event, "value", ""))
        before = self.count
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise refusal(
                    span,
                    f"no anchor &{event.anchor} stands above this",
                    "Put a value that starts with * in 'single quotes'.",
                )
            self.count += self.anchors[event.anchor][1]
        self.count += 1
        if self.count > MOST_ITEMS:
            raise refusal(
                span,
                f"the file holds more than {MOST_ITEMS:,} values, aliases written out",
                "Keep long data in a CSV file.",
            )
        aliased = self.anchors[str(event.anchor)][0] if isinstance(event, yaml.AliasEvent) else None
        if depth + (_depth(aliased) if aliased else 0) > MOST_DEPTH:
            raise refusal(span, f"the file nests more than {MOST_DEPTH} levels deep")
        if aliased:
            return aliased
        item = Item(event.value, span) if isinstance(event, yaml.ScalarEvent) else self.collection(event, span, depth)
        if event.anchor:
            self.anchors[str(event.anchor)] = item, self.count - before
        return item

    def collection(self, start: Any, span: Span, depth: int) -> Item:
        children = []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            children.append(self.item(event, depth + 1))
        if isinstance(start, yaml.SequenceStartEvent):
            return Item(children, span)
        pairs = list(zip(children[::2], children[1::2], strict=True))
        entries: dict[str, Item] = {}
        inherited: dict[str, Item] = {}
        for key, value in self.rejoined(pairs) if start.flow_style else pairs:
            if key.text() == "<<":
                inherited |= value.entries()
            elif key.text() in entries:
                self.problems.add(
                    key.span,
                    f'"{key.text()}" is given twice',
                    f"It also stands on line {entries[key.text()].place.line}.",
                )
            else:
                entries[key.text()] = replace(value, key=key.span)
        return Item(inherited | entries, span)

    def rejoined(self, pairs: list[tuple[Item, Item]]) -> list[tuple[Item, Item]]:
        """Report a formula that YAML split at its commas, and put it together so that it causes no further errors."""
        kept: list[tuple[Item, Item]] = []
        for key, value in pairs:
            last = kept[-1][1] if kept else None
            if (
                last
                and isinstance(last.value, str)
                and last.value.count("(") > last.value.count(")")
                and value.value == ""
            ):
                if last.value == self.source.text[last.span.start : last.span.end] and "," not in last.value:
                    hint = "Put the formula in 'single quotes', or leave out the braces and give each key its own line."
                    self.problems.add(
                        last.span, "this formula is split at its commas, because it stands inside { }", hint
                    )
                text = self.source.text[last.span.start : key.span.end]
                kept[-1] = kept[-1][0], Item(text, Span(self.source, last.span.start, key.span.end, text))
            else:
                kept.append((key, value))
        return kept


def _depth(item: Item) -> int:
    children = item.value.values() if isinstance(item.value, dict) else item.value
    return 0 if isinstance(item.value, str) else 1 + max(map(_depth, children), default=0)


def read_document(source: Source, problems: Problems) -> Item:
    """Raises ModelError if the text is not YAML, or is beyond the limits."""
    if bad := re.search("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]", source.text):
        raise refusal(Span(source, *bad.span()), "this is not a text file: it holds a control character")
    reader = _Reader(source, problems)
    try:
        return reader.document()
    except yaml.MarkedYAMLError as error:
        found, begun = error.problem_mark or error.context_mark, error.context_mark or error.problem_mark
        raise ModelError(explained(error, reader.span(found, found), reader.span(begun, begun))) from None
    except (yaml.YAMLError, UnicodeError) as error:
        raise refusal(Span(source, 0, 1), f"this is not valid YAML: {error}") from None
