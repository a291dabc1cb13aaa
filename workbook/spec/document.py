"""YAML as located items. Every scalar stays text, so `015` and `no` mean what the teacher wrote."""

import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Any

from workbook.files.numbers import split_number
from workbook.formulas.source import Span
from workbook.formulas.values import Value
from workbook.spec.advice import for_key, key_meant
from workbook.spec.problems import Problems, refusal, suggestion
from workbook.spec.quantities import WITH_UNIT, format_written, parse_quantity

PROSE = ("title", "story", "label", "rule", "hint", "instructions", "format", "questions")


@dataclass(frozen=True)
class Item:
    """A text, a list of items, or a mapping to items. `key` is where its name stands."""

    value: Any
    span: Span
    key: Span | None = None
    units_are_words: bool = False
    """True in a model that keeps `8:30` and `$5` as text."""

    @property
    def name(self) -> str:
        return self.key.text if self.key else "this"

    @property
    def place(self) -> Span:
        """The best place to point at for the item as a whole."""
        return self.span if (isinstance(self.value, str) and self.value) or self.key is None else self.key

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise refusal(
                self.place,
                f'"{self.name}" must be a single value',
                "Put it in 'quotes' if it holds [ ] { } or a colon.",
            )
        return self.value.strip()

    def number(self, least: float = -math.inf, most: float = math.inf) -> float:
        number = parse_quantity(self.text())
        if number is None:
            commas = re.fullmatch(r"-?[\d.]*(,[\d.]+)+", self.text())
            hint = "Write decimals with a point, and thousands without a separator." if commas else ""
            raise refusal(self.place, f'"{self.text()}" is not a number', hint)
        if not least <= number <= most:
            limits = f"at least {least:,.10g}" if most == math.inf else f"from {least:,.10g} to {most:,.10g}"
            raise refusal(self.place, f'"{self.name}" must be {limits}, not {self.text()}')
        return number

    def whole(self, least: float, most: float) -> int:
        number = self.number(least, most)
        if not number.is_integer():
            raise refusal(self.place, f'"{self.name}" must be a whole number, not {self.text()}')
        return int(number)

    def constant(self) -> Value:
        """A number if it reads as one, and otherwise text."""
        number = None if self.units_are_words and WITH_UNIT.fullmatch(self.text()) else parse_quantity(self.text())
        return self.text() if number is None else number

    def format_written(self) -> str:
        """The number format that a value or list asks for, by being written as clock times or as money."""
        if self.units_are_words or isinstance(self.value, dict):
            return ""
        return format_written(each.value for each in self.items() if isinstance(each.value, str))

    def choice(self, *options: str) -> str:
        if self.text().lower() not in options:
            hint = suggestion(self.text(), options, f"It can be: {', '.join(options)}.")
            raise refusal(self.place, f'"{self.name}" cannot be "{self.text()}"', hint)
        return self.text().lower()

    def flag(self) -> bool:
        return self.choice("true", "false", "yes", "no") in ("true", "yes")

    def entries(self) -> dict[str, "Item"]:
        if self.value == "":
            return {}
        if not isinstance(self.value, dict):
            raise refusal(self.place, f'"{self.name}" must hold lines of the form "name: value"', self._form_of_lines())
        return self.value

    def _form_of_lines(self) -> str:
        if isinstance(self.value, list):
            return "Give each a line of its own, with no dash before it and no brackets around it."
        if re.match(r"\w+ *[=:]", self.value):
            return "Write a colon and a space after each name."
        return 'Put them below it, indented, such as "values: [1, 2]" in a distribution or "given: 07 45" in a stream.'

    def fields(self, known: Collection[str], problems: Problems, shorthand: str | None = None) -> dict[str, "Item"]:
        """The entries with known keys. A lone value stands for the key `shorthand`."""
        if shorthand and not isinstance(self.value, dict):
            return {shorthand: self}
        fields = {key: item for key, item in self.entries().items() if key in known}
        for key, item in self.entries().items():
            if key in known:
                continue
            meant = key_meant(key, known)
            hint = f'Did you mean "{meant}"?' if meant else for_key(key, known)
            if item.value == "" and self.span.source.text.startswith("{", self.span.start):
                hint = "Inside { }, put a space after each colon, and a text with a comma in 'single quotes'."
            problems.add(item.key or item.span, f'unknown key "{key}"' + f' in "{self.name}"' * bool(self.key), hint)
            if meant:  # A misspelt key counts as the one meant, so that it causes no further errors.
                fields.setdefault(meant, item)
        return fields

    def items(self, separators: str = r"\s,;") -> list["Item"]:
        """A list, or a text split at spaces and commas. Raises ModelError if a comma seems to belong to a number."""
        if isinstance(self.value, dict):
            raise refusal(self.place, f'"{self.name}" must be a list', "Write it in square brackets, as in [1, 2, 3].")
        if isinstance(self.value, list):
            items = [replace(item, key=self.key) for item in self.value]
        else:
            pattern = f"(?:{WITH_UNIT.pattern})(?![^{separators}])|[^{separators}]+"
            words = re.finditer(pattern, self.value)
            items = [replace(self, value=x[0], span=self.span.within(*x.span())) for x in words if x[0].strip()]
        texts = [each.value if isinstance(each.value, str) else "" for each in items]
        if (split := split_number(texts, self._gaps(items))) is not None:
            hint = "Write decimals with a point and thousands without a separator, or put a space after each comma."
            raise refusal(items[split].span, f'"{texts[split]},{texts[split + 1]}" is split at its comma', hint)
        return items

    def _gaps(self, items: list["Item"]) -> list[str]:
        """What was written between each item and the next."""
        if isinstance(self.value, str):
            ends = list(
                accumulate(items, lambda end, each: self.value.index(each.value, end) + len(each.value), initial=0)
            )
            return [
                self.value[end : self.value.index(b.value, end)] for end, b in zip(ends[1:], items[1:], strict=False)
            ]
        return [a.span.source.text[a.span.end : b.span.start][:20] for a, b in pairwise(items)]

    def texts(self) -> Iterator[str]:
        """Every value inside it, but for sentences and number formats."""
        if isinstance(self.value, str):
            yield self.value
            return
        for each in self.value.values() if isinstance(self.value, dict) else self.value:
            yield from each.texts() if each.name not in PROSE else ()

    def with_units_as_words(self) -> "Item":
        value = self.value
        if isinstance(value, dict):
            value = {key: each.with_units_as_words() for key, each in value.items()}
        elif isinstance(value, list):
            value = [each.with_units_as_words() for each in value]
        return replace(self, value=value, units_are_words=True)

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: item.plain() for key, item in self.value.items()}
        return [item.plain() for item in self.value] if isinstance(self.value, list) else self.value
