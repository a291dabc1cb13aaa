"""Tables and their columns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from workbook.formulas.functions.operators import COMPARISONS
from workbook.formulas.parser import expand
from workbook.formulas.tree import BLANK, ROW, Node, constant
from workbook.formulas.values import Value
from workbook.spec.advice import SECTIONS
from workbook.spec.document import Item
from workbook.spec.draws import Drawer, draws
from workbook.spec.labels import MARK_KEYS, labelled, marked, one_of
from workbook.spec.members import Member, members_of
from workbook.spec.model import MOST_ROWS, Column, Stream, Table
from workbook.spec.names import Names
from workbook.spec.problems import Problems, refusal, suggestion
from workbook.spec.rows import make_column
from workbook.spec.scope import Scope
from workbook.spec.streams import Loader, recorded

MOST_COLUMNS = 2000
UNTIL = "(until)"

_COLUMN_KEYS = ("formula", "draw", "data", "redraw", "when", "first", "each", "after", *MARK_KEYS)


@dataclass
class _Draft:
    member: Member
    fields: dict[str, Item]
    scope: Scope
    stream: str | None = None
    first: Node | None = None


class TableReader:
    """Reads in two passes: `declare` learns every name, and `tables` then resolves the formulas."""

    def __init__(self, names: Names, streams: dict[str, Stream], problems: Problems, load: Loader) -> None:
        self.names, self.streams, self.problems, self.load = names, streams, problems, load
        self.items: dict[str, tuple[Item, dict[str, Item]]] = {}
        self.drafts: dict[str, _Draft] = {}

    def declare(self, item: Item, values: Mapping[str, Value], shaping: set[str]) -> None:
        if item.name in ("rows", "columns") and not (isinstance(item.value, dict) and "columns" in item.value):
            hint = 'Give the table a name, and indent "rows" and "columns" under that.'
            raise refusal(item.key or item.span, f'"{item.name}" stands where the name of a table is needed', hint)
        fields = item.fields(("rows", "until", "columns", "label", "room", "at_cap"), self.problems)
        table = labelled(item, fields)["name"]
        self.names.tables[table] = []
        if "columns" not in fields or not fields["columns"].entries():
            hint = "A section starts at the left margin." if table in SECTIONS else ""
            raise refusal(item.place, f'table "{table}" has no columns', hint)
        self.items[table] = item, fields
        for entry in _in_order(fields["columns"].entries(), self.problems):
            members = [Member(entry)]
            with self.problems:
                members = members_of(entry, values, shaping)
            for member in members:
                with self.problems:
                    self.declare_column(table, member)
            if len(self.drafts) > MOST_COLUMNS:
                raise refusal(entry.place, f"the model has more than {MOST_COLUMNS:,} columns")

    def declare_column(self, table: str, member: Member) -> None:
        item, key = member.item, f"{table}.{member.item.name}"
        if item.name in self.names.tables[table]:
            raise refusal(item.place, f'table "{table}" has two columns named "{item.name}"')
        self.names.tables[table].append(item.name)
        if member.family:
            self.names.add_member(f"{table}.{member.family}", member.index, key)
        if isinstance(item.value, list):
            hint = 'For a column of data, write "data:" and the list on the line below.'
            raise refusal(item.place, f'a list stands where the formula of column "{item.name}" is needed', hint)
        fields = item.fields(_COLUMN_KEYS, self.problems, "formula")
        draft = _Draft(member, fields, Scope(self.names, f'column "{item.name}"', table, item.name, member.index))
        origin = one_of(item, fields, "formula", "draw", "data")
        if origin == "data":
            blank = replace(Stream(**labelled(item, fields)), name=key)
            self.streams[key] = recorded(blank, fields["data"], fields.get("redraw"), self.problems, self.load)
            draft.stream = key
        elif "redraw" in fields:
            raise refusal(fields["redraw"].place, '"redraw" goes with "data"')
        elif origin == "draw":
            draft.stream = self.names.drawn[key] = fields["draw"].text()
            if draft.stream not in self.streams:
                advice = 'Declare it under "streams". A distribution is not drawn, but looked up with PICK.'
                hint = suggestion(draft.stream, self.streams, advice)
                raise refusal(fields["draw"].place, f'unknown stream "{draft.stream}" in column "{item.name}"', hint)
        self.drafts[key] = draft

    def tables(self) -> dict[str, Table]:
        for draft in self.drafts.values():
            if "first" in draft.fields:
                draft.first = BLANK
                with self.problems:
                    draft.first = draft.scope.formula(draft.fields["first"]) if draft.fields["first"].text() else BLANK
        columns: dict[str, dict[str, Column]] = {table: {} for table in self.items}
        for key, draft in self.drafts.items():
            with self.problems:
                column = self.column(key, draft)
                columns[column.table][column.name] = column
        tables: dict[str, Table] = {}
        for name, (item, fields) in self.items.items():
            with self.problems:
                tables[name] = self.table(item, fields, columns[name], tables)
        return tables

    def drawer(self, key: str) -> Drawer:
        draft = self.drafts[key]
        return Drawer(str(draft.scope.table), key, draft.member.item.place, "when" in draft.fields, draft.first)

    def column(self, key: str, draft: _Draft) -> Column:
        fields, scope = draft.fields, draft.scope
        parts = [fields[part] for part in ("formula", "when") if part in fields]
        formulas = scope.all_of(parts, lambda _, item: scope.formula(item))
        if draft.stream is None:
            top = later = formulas[0]
        else:
            sharing = [self.drawer(other) for other, each in self.drafts.items() if each.stream == draft.stream]
            top, later = draws(draft.stream, self.drawer(key), sharing)
            if later.kind == "draw" and any(isinstance(value, str) for value in self.streams[draft.stream].given or ()):
                raise refusal(
                    draft.member.item.place,
                    f'stream "{draft.stream}" holds text, so it must be drawn on every row of one table',
                )
        if "when" in fields:
            top, later = (Node("call", "IF", (formulas[-1], each, BLANK), fields["when"].span) for each in (top, later))
        return make_column(
            later, draft.first or top, table=scope.table, stream=draft.stream, **marked(draft.member.item, fields)
        )

    def table(
        self, item: Item, fields: dict[str, Item], columns: dict[str, Column], earlier: dict[str, Table]
    ) -> Table:
        name, until = item.name, None
        if "until" in fields:
            with self.problems:
                until = Scope(self.names, f'"until" of table "{name}"', name).formula(fields["until"])
        rows = self.rows(item, fields, columns)
        followed = [node.value.partition(".")[0] for node in rows.walk() if node.kind == "whole"]
        if until is None and any(table in earlier and earlier[table].until for table in followed):
            until = expand("row >= rows", rows.span, row=ROW, rows=rows)
        place = fields.get("until", item).place
        return Table(
            **labelled(item, fields),
            rows=rows,
            columns=columns,
            until=make_column(_as_test(until), name=UNTIL, label="until", table=name, span=place) if until else None,
            room=fields["room"].whole(1, 1_000_000) if "room" in fields else 0,
            at_cap=fields["at_cap"].choice("warn", "stop", "error") if "at_cap" in fields else "warn",
        )

    def rows(self, item: Item, fields: dict[str, Item], columns: dict[str, Column]) -> Node:
        if "rows" in fields:
            rows = Scope(self.names, f'"rows" of table "{item.name}"').formula(fields["rows"])
            if rows.kind == "number":
                fields["rows"].whole(1, MOST_ROWS)
            return replace(rows, span=fields["rows"].place)
        for column in columns.values():
            stream = self.streams[column.stream] if column.stream else None
            if stream and stream.recorded and stream.given and column.rest.kind == "dealt":
                _, step, offset = column.rest.value
                return constant(max((len(stream.given) - offset) // step, 1), item.place)
        raise refusal(
            item.place,
            f'table "{item.name}" needs "rows"',
            'Give the number of rows, or with "until" the most that it may have.',
        )


def _as_test(formula: Node) -> Node:
    return (
        formula
        if formula.calls(*COMPARISONS, "AND", "OR", "NOT")
        else expand("IF(test, TRUE, FALSE)", formula.span, test=formula)
    )


def _in_order(entries: dict[str, Item], problems: Problems) -> list[Item]:
    """Columns in display order: as written, but for those that say which they come `after`."""
    order = list(entries)
    for name, item in entries.items():
        if isinstance(item.value, dict) and "after" in item.value:
            with problems:
                other = item.value["after"].text()
                if other not in entries or other == name:
                    hint = '"after: blank" belongs to the stream.' if other == "blank" else suggestion(other, entries)
                    raise refusal(item.value["after"].place, f'there is no other column "{other}" to stand after', hint)
                order.remove(name)
                order.insert(order.index(other) + 1, name)
    return [entries[name] for name in order]
