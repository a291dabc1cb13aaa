"""Reading the people of a class from a roster or a gradebook export."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, replace
from os import PathLike

from workbook.classroom.listing import Listing, read_listing
from workbook.classroom.platforms import Export, export_of
from workbook.errors import WorkbookError
from workbook.files.totals import labels_total

MOST_STUDENTS = 5_000
_LONGEST = 200
_MOST_LISTED = 10


@dataclass(frozen=True)
class Person:
    id: str
    name: str = ""
    aliases: tuple[str, ...] = ()
    """Their other ids, usernames and addresses."""

    def __str__(self) -> str:
        return f"{self.name} ({self.id})" if self.name else self.id


class Roster(list[Person]):
    """The people, and what else their file tells."""

    def __init__(self, people: Iterable[Person], platform: str, accounts: dict[str, str], warnings: list[str]) -> None:
        super().__init__(people)
        self.platform = platform
        """The one whose export it is, if any."""
        self.accounts = accounts
        """What that platform calls each id's owner."""
        self.warnings = warnings


def some_of(names: list[str]) -> str:
    """As many as a warning has room for."""
    return ", ".join(names[:_MOST_LISTED]) + ", ..." * (len(names) > _MOST_LISTED)


def read_roster(path: str | PathLike[str], id_column: str | None = None, encoding: str | None = None) -> Roster:
    """Everyone in a roster or a gradebook export. Raises WorkbookError, with every line whose id is at fault."""
    listing = read_listing(path, id_column, encoding)
    export = export_of(listing) or _plain_export(listing)
    if not export.rows:
        raise WorkbookError(f"{path}: there are no students below the header")
    if len(export.rows) > MOST_STUDENTS:
        raise WorkbookError(f"{path}: it has more than the limit of {MOST_STUDENTS:,} students")
    if not (id_column or export.id_columns):
        raise WorkbookError(
            f'{path}: no column holds ids. {listing.choices()} Head one "id", or name it with --id-column.'
        )
    column = listing.headed(id_column) if id_column else export.id_columns[0]
    footers = _footers(listing, export.rows, column)
    export = replace(export, rows=[row for row in export.rows if row not in footers])
    guessed = [] if export.platform or listing.has_whole_names() else _like_names(listing, export, column)
    export = replace(export, name_columns=sorted(export.name_columns + guessed) if guessed else export.name_columns)
    listing.check(export.rows, [column, *export.name_columns])
    people = {row: person_at(listing, export, row, column) for row in export.rows}
    if problems := _problems(listing, people):
        more = [f"... and {len(problems) - _MOST_LISTED} more."] * (len(problems) > _MOST_LISTED)
        others = [listing.headers[other] for other in export.id_columns if other != column]
        hint = [f'The ids are in "{listing.headers[column]}". --id-column "{other}" uses another.' for other in others]
        raise WorkbookError("\n".join([*problems[:_MOST_LISTED], *more, *hint[:1]]))
    warnings = [*listing.warnings]
    for row in footers:
        words = _printable(" ".join(" ".join(listing.grid.rows[row]).split()))
        warnings.append(f'{listing.place(row)}: the row "{words}" is left out, as no student.')
    if guessed:
        example = next(person.name for person in people.values() if person.name)
        warnings.append(f'{path}: names such as "{example}" are taken from a column whose header is not "name".')
    accounts = {people[row].id: account for row, account in export.accounts.items() if row in people}
    return Roster(people.values(), export.platform, accounts, warnings)


def _footers(listing: Listing, rows: list[int], id_column: int) -> list[int]:
    """The rows of totals, and lone remarks such as "Printed on 3 May" among ids that are single words."""
    worded = 2 * sum(" " in listing.cell(row, id_column) for row in rows) > len(rows)
    numbered = 2 * sum(bool(re.search(r"[\d@]", listing.cell(row, id_column))) for row in rows) >= len(rows)

    def is_footer(row: int) -> bool:
        own, filled = listing.cell(row, id_column), [cell.strip() for cell in listing.grid.rows[row] if cell.strip()]
        if " " in own and not worded and len(filled) == 1 and re.search(r"[^\W\d]{4}", own):
            return True
        if labels_total(own):  # As a username, "sum" or "mean" has a name beside it.
            return numbered or not any(re.search(r"[^\W\d]", cell) for cell in filled if cell != own)
        # A count may stand among the ids, beside its label. A student may be called Sum or Media.
        is_count = own == str(row - rows[0]) and row == rows[-1] and len(filled) == 2 and " " not in filled[0]
        return labels_total(filled[0]) and (not own or is_count or filled[0].casefold().startswith("total"))

    found = [row for row in rows if listing.grid.lines[row] in listing.grid.totals or is_footer(row)]
    return found if len(found) < len(rows) else []


def _like_names(listing: Listing, export: Export, id_column: int) -> list[int]:
    """The columns that hold names, or their missing half, under headers that we do not know."""
    found = []
    for column in range(len(listing.headers)):
        cells = [cell for row in export.rows if (cell := listing.cell(row, column))]
        names = [cell for cell in cells if len(cell) > 1 and not re.search(r"[\d@_/:#]", cell) and not cell.islower()]
        known = column in (id_column, *export.id_columns, *export.name_columns)
        if not known and len(names) >= 0.8 * len(export.rows) and len({*names}) > 0.5 * len(names):
            found.append(column)
    whole = found and 2 * sum(" " in listing.cell(row, found[0]) for row in export.rows) > len(export.rows)
    return found[: 1 if whole or export.name_columns else 2]


def _plain_export(listing: Listing) -> Export:
    if listing.header < 0:
        return Export("", listing.body, [0], {}, [1])
    ids = listing.id_columns() or listing.columns("id", "student")[:1]
    rows = [row for row in listing.body if listing.cell(row, 0).casefold() != "points possible"]
    return Export("", rows, ids, {}, [column for column in listing.name_columns() if column not in ids])


def person_at(listing: Listing, export: Export, row: int, id_column: int) -> Person:
    """The student in one row."""
    cells = [listing.cell(row, column) for column in (id_column, *export.id_columns)]
    own, *others = (_unwrapped(cell.removeprefix("#") if export.platform else cell) for cell in cells)
    name = " ".join(filter(None, (listing.cell(row, column) for column in export.name_columns)))
    aliases = dict.fromkeys(
        _printable(each) for each in (*others, export.accounts.get(row, "")) if each not in ("", own)
    )
    return Person(_printable(own), _printable(name), tuple(aliases))


def _unwrapped(cell: str) -> str:
    """An id without the `="007"` or `'007` by which an export keeps its zeros, or the `.0` that a script adds."""
    match = re.fullmatch(r'="(\w+)"|\'(\d+)|(\d+)\.0', cell)
    return match[1] or match[2] or match[3] if match else cell


def _printable(text: str) -> str:
    """The joiners are kept: Persian and Indic names are spelt with them."""
    kept = (each for each in unicodedata.normalize("NFC", text) if each.isprintable() or each in "\u200c\u200d")
    return "".join(kept).strip()[:_LONGEST].strip()


def _problems(listing: Listing, people: dict[int, Person]) -> list[str]:
    problems, seen = [], dict[str, int]()
    for row, person in people.items():
        if not person.id:
            who = person.name or next(filter(str.strip, listing.grid.rows[row])).strip()
            problems.append(f'{listing.place(row)}: the id is missing for "{_printable(who)}"')
        elif re.fullmatch(r"\d[.,]\d+E\+\d+", person.id):
            problems.append(
                f'{listing.place(row)}: Excel has rounded this id to "{person.id}". Export the roster again.'
            )
        elif seen.setdefault(person.id, row) != row:
            first = listing.grid.lines[seen[person.id]]
            problems.append(f'{listing.place(row)}: the id "{person.id}" is a duplicate of that on line {first}')
    return problems
