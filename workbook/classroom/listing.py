"""A list of students as a registry or a platform exports it: where its header is, and which columns tell who is who."""

import re
import unicodedata
from dataclasses import dataclass, replace
from os import PathLike

from workbook.errors import WorkbookError
from workbook.files.grid import Grid, header_key
from workbook.spreadsheet.reading.grids import read_grids

# Patterns for a header's `header_key`, without accents. The earlier a pattern, the better its column serves as the id.
_IDS = (
    r"(student|learner|pupil|candidate)s?(id|number|no|nr|num|code)(number|no)?|sid",
    r"id",
    r"(id|roll|reg|registration|enroll?ment|admission|matric|matriculation|matrikel|matr)(number|nummer|no|nr)"
    r"|matricul[ae]|n(o|umero)?(d|de)?(etudiant|identification)|studentnummer|学号|學號|学籍番号|학번"
    r"|ogrenci(no|numaras[ıi])|n(ume)?r(albumu|indeksu)|uco|osobnicislo|neptun(kod)?",
    r"(sisuser|sis|orgdefined|user|campus|university|person|empl|banner|net|u)id|identifiant",
    r"user(name)?|(sis)?login(id|name)?|benutzername|anmeldename",
    r"(student)?e?mail(address|adresse)?|(adressede)?courriel|(direccionde)?correo(electronico)?",
    r"identifier",
)
_WHOLE_NAMES = r"(full|student|display|sortable)?names?|vollstandigername|nom(bre)?complet[o]?|nome?|naam|姓名"
_WHOLE_NAMES += r"|氏名|名前|이름|성명|фио|ad[ıi]?soyad[ıi]?|imieinazwisko|nev|navn|namn|nimi"
_FIRST_NAMES = (
    r"(first|given|fore)names?|first|vorname|prenom|nombre|voornaam|ad[ıi]?|imie|jmeno|meno|имя|fornamn|fornavn"
)
_LAST_NAMES = r"(last|family|sur)name|last|nachname|nomdefamille|apellidos?|cognome|achternaam"
_LAST_NAMES += r"|soyad[ıi]?|nazwisko|prijmeni|priezvisko|фамилия|sobrenome|efternamn|ett?ernavn"
_TITLE_ROWS = 50


@dataclass(frozen=True)
class Listing:
    """`header` is the index of the header row in `grid`, or -1 if there is none."""

    file: str
    grid: Grid
    header: int
    warnings: tuple[str, ...] = ()

    @property
    def headers(self) -> list[str]:
        return [cell.strip() for cell in self.grid.rows[self.header]] if self.header >= 0 else []

    @property
    def body(self) -> list[int]:
        """The rows below the header that hold anything, less repeats of the header."""
        rows, headers = self.grid.rows, self.headers
        below = ((row, [cell.strip() for cell in rows[row]]) for row in range(self.header + 1, len(rows)))
        return [row for row, cells in below if any(cells) and cells != headers and not cells[0].startswith("```")]

    def cell(self, row: int, column: int) -> str:
        cells = self.grid.rows[row]
        return " ".join(cells[column].split()) if column < len(cells) else ""

    def place(self, row: int) -> str:
        return f"{self.file}:{self.grid.lines[row]}"

    def columns(self, *patterns: str) -> list[int]:
        """The columns whose headers fit, in the patterns' order."""
        keys = [_key(header) for header in self.headers]
        return [column for pattern in patterns for column, key in enumerate(keys) if re.fullmatch(pattern, key)]

    def named(self, *headers: str) -> dict[str, int]:
        """The first column under each of these headers, of those that are there."""
        return {header: found[0] for header in headers if (found := self.columns(re.escape(_key(header))))}

    def headed(self, header: str) -> int:
        """Raises WorkbookError if no column has this header."""
        found = self.named(header)
        if not found:
            raise WorkbookError(f'{self.file}: there is no column "{header}". {self.choices()}')
        return found[header]

    def choices(self) -> str:
        listed = ", ".join(f'"{header}"' for header in self.headers if header)
        return " ".join([f"The columns are {listed}.", *self.warnings])

    def id_columns(self) -> list[int]:
        """The columns that could identify a student, best first."""
        body = self.body
        return [column for column in self.columns(*_IDS) if any(self.cell(row, column) for row in body)]

    def name_columns(self) -> list[int]:
        first, last, whole = (self.columns(pattern)[:1] for pattern in (_FIRST_NAMES, _LAST_NAMES, _WHOLE_NAMES))
        if whole and last and not first:  # "Name" beside "Surname" may be either the first name or the whole.
            apart = any(self.cell(row, last[0]) not in self.cell(row, whole[0]) for row in self.body)
            return whole + last * apart
        only_first = first and whole and not last
        if only_first and all(self.cell(row, first[0]) in self.cell(row, whole[0]) for row in self.body):
            return whole
        return first + last if first and last else first + whole or last or self.columns("student")[:1]

    def has_whole_names(self) -> bool:
        return bool(self.columns(_WHOLE_NAMES, "student") or (self.columns(_FIRST_NAMES) and self.columns(_LAST_NAMES)))

    def check(self, rows: list[int], columns: list[int]) -> None:
        """Raises WorkbookError if a row is wider than the header, or one of these cells has no value to read."""
        if self.header >= 0:
            self.grid.check_widths(self.header, rows, self.file)
        for row in rows:
            if any((self.grid.lines[row], column + 1) in self.grid.unsaved for column in columns):
                advice = "Open the file in a spreadsheet, and save it."
                raise WorkbookError(f"{self.place(row)}: a formula here has no saved value. {advice}")


def _key(header: str) -> str:
    return header_key(unicodedata.normalize("NFKD", header))


def read_listing(path: str | PathLike[str], id_header: str | None = None, encoding: str | None = None) -> Listing:
    """Of several sheets, the first with ids. Raises WorkbookError if the file cannot be read, or is empty."""
    wanted = (re.escape(_key(id_header)),) if id_header else _IDS
    listings = [each for grid in read_grids(path, None, encoding) if (each := _listing(str(path), grid, wanted))]
    if not listings:
        raise WorkbookError(f"{path}: the file is empty")
    fitting = [each for each in listings if each.columns(*wanted) and each.body]
    chosen = max(fitting or listings, key=lambda each: bool(each.name_columns()) if fitting else len(each.body))
    warnings = chosen.grid.warnings(str(path))
    if others := [f'"{each.grid.sheet}"' for each in fitting or listings if each is not chosen]:
        warnings.append(f'{path}: the sheet "{chosen.grid.sheet}" is read, and not {", ".join(others)}.')
    return replace(chosen, warnings=tuple(warnings))


def _listing(file: str, grid: Grid, wanted: tuple[str, ...]) -> Listing | None:
    filled = [row for row, cells in enumerate(grid.rows) if any(map(str.strip, cells))][:_TITLE_ROWS]
    if not filled:
        return None
    candidates = [Listing(file, grid, row) for row in filled]
    if headed := [each for each in candidates if each.columns(*wanted)]:
        return max(headed, key=lambda each: len(each.columns(*_IDS, _WHOLE_NAMES, _FIRST_NAMES, _LAST_NAMES)))
    widths = [sum(map(bool, each.headers)) for each in candidates]
    first = candidates[widths.index(max(set(widths), key=lambda width: (widths.count(width), width)))]
    bare = first is candidates[0] and re.fullmatch(r"\S*[\d@]\S*", first.headers[0]) and wanted is _IDS
    return Listing(file, grid, -1) if bare else first
