"""Everything that a formula can name, and advice for a name that is none of it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from workbook.formulas.source import Span
from workbook.formulas.tree import Node
from workbook.formulas.values import Value
from workbook.spec.distributions import Distribution
from workbook.spec.ignored import Ignored
from workbook.spec.problems import suggestion


@dataclass
class Names:
    scalars: set[str] = field(default_factory=set)
    tables: dict[str, list[str]] = field(default_factory=dict)
    families: dict[str, dict[Value, str]] = field(default_factory=dict)
    """The members of each family of columns ("table.family") or results, by index."""
    distributions: dict[str, Distribution | None] = field(default_factory=dict)
    """None for one that could not be read."""
    streams: dict[str, int | None] = field(default_factory=dict)
    """The digits of each stream of random numbers."""
    ignored: dict[str, dict[Ignored | None, Span | None]] = field(default_factory=dict)
    """For each stream, the digits that the distributions it picks from ignore, with the place of such a PICK."""
    drawn: dict[str, str] = field(default_factory=dict)
    """The stream of each column that draws."""

    def add_member(self, family: str, index: Mapping[str, Value], key: str) -> None:
        [value] = index.values()
        self.families.setdefault(family, {})[value] = key

    def advice(self, node: Node, table: str | None) -> str:
        """What may have been meant by an unknown name, in a formula of this table."""
        name = node.value
        whole = [f"{owner}.{column}" for owner, columns in self.tables.items() for column in columns]
        if name in self.families:
            return f"It is a family of columns. Name one member, as in {name}[1]."
        if name in self.distributions:
            return f"It is a distribution. Write PICK({name}, random number)."
        if self.tables.get(name):
            return f"It is a table. Name one of its columns, as in {name}.{self.tables[name][0]}."
        if name.upper() in ("ROW", "ROWS"):
            return "ROW() is this row's number, and ROWS(table.column) is how many rows there are."
        if name in self.streams:
            return f'It is a stream. Give it a column of its own with "draw: {name}".'
        if owners := [key for key in whole if key.partition(".")[2] == name]:
            return f'Did you mean "{owners[0]}", the whole column?'
        otherwise = 'Text goes in "quotes", and names stand in place of cell addresses.'
        if node.span and node.span.text == name:  # The name is all of the formula.
            otherwise = f'For text, write ="{name}".'
            if node.span.source.text[node.span.start] == '"':
                return otherwise
        nearby = whole if "." in name else [*self.tables.get(table or "", ()), *sorted(self.scalars)]
        return suggestion(name, nearby, suggestion(name, whole, otherwise))

    def advice_on_call(self, function: str, table: str | None) -> str:
        """The advice for one of the model's own names with a bracket after it. It is empty for any other name."""
        for name in self.distributions:
            if name.upper() == function:
                return f"It is a distribution. Write PICK({name}, random number)."
        for name in (*self.tables.get(table or "", ()), *self.scalars):
            if name.upper() == function:
                return f"To multiply, write {name} * (…)."
        return ""

    def advice_on_index(self, node: Node, table: str | None) -> str:
        """What may have been meant by `name[…]`, where the name is no family."""
        name, inner = node.value, node.args[0].value
        if inner in self.tables.get(name, ()):
            return f"For a whole column, write {name}.{inner}."
        if name in self.tables.get(table or "", ()):
            return f"For the cell above, write PREV({name}). For any other, use INDEX."
        families = [each.removeprefix(f"{table}.") for each in self.families]
        return suggestion(name, families, "For one cell of a column, use INDEX.")
