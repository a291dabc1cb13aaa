"""An .xlsx file as its parts, and the links and content types that tie them together."""

import io
import itertools
import posixpath
import zipfile
from collections.abc import Collection
from dataclasses import dataclass, field
from xml.etree.ElementTree import ParseError

from workbook.files.archive import Archive, ArchiveError
from workbook.spreadsheet.book import Unreadable
from workbook.spreadsheet.editing.markup import Element, add, new_root, parse, remove, written
from workbook.spreadsheet.editing.worksheet import Worksheet, parse_worksheet
from workbook.spreadsheet.links import (
    LINK_ID,
    MAIN,
    RELATIONSHIPS,
    SCHEMAS,
    STRICT,
    Link,
    Spellings,
    listing_of,
    ordinary,
    parse_links,
    part_key,
    spellings_of,
    strict,
    unescaped,
)

SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_TYPES = "[Content_Types].xml"
_PACKED_ALREADY = (".png", ".jpg", ".jpeg", ".gif")


@dataclass
class Package:
    """`parts` has each part as it was saved. One that was asked for by `edit` or `worksheet` is written anew."""

    parts: dict[str, bytes]
    _spellings: Spellings
    _edited: dict[str, Element | Worksheet] = field(default_factory=dict)
    _links: dict[str, list[Link]] = field(default_factory=dict)
    _added: set[str] = field(default_factory=set)

    @property
    def workbook(self) -> str:
        """The part that lists the sheets."""
        for part in self.linked("", "officeDocument"):
            return part
        raise Unreadable("the file is damaged: nothing in it says where the workbook is")

    def read(self, part: str) -> bytes:
        """A part's XML as it now stands."""
        if (edited := self._edited.get(part)) is not None:
            return edited.to_bytes() if isinstance(edited, Worksheet) else written(edited)
        if part not in self.parts:
            raise Unreadable(f"the file is damaged: {part} is missing")
        return ordinary(self.parts[part])

    def view(self, part: str) -> Element:
        """A part's root, to look at only."""
        return self._edited[part] if part in self._edited else parse(self.read(part))

    def edit(self, part: str) -> Element:
        """A part's root, to change. That of a worksheet comes without its rows."""
        if part not in self._edited:
            xml = self.read(part)
            if b"sheetData" in xml and part in self.worksheets():
                self._edited[part] = parse_worksheet(xml)
            elif b"urn:schemas-microsoft-com:vml" in xml:  # Excel writes bits of HTML into these drawings.
                self._edited[part] = parse(xml.replace(b"<br>", b"<br/>"), forgiving=True)
            else:
                self._edited[part] = parse(xml)
        edited = self._edited[part]
        return edited.root if isinstance(edited, Worksheet) else edited

    def worksheet(self, part: str) -> Worksheet:
        """A worksheet, to change."""
        if part not in self._edited:
            self._edited[part] = parse_worksheet(self.read(part))
        return self._edited[part]

    def sheets(self) -> dict[str, Link]:
        """The link to each sheet of any kind, by its name, in the order of the tabs."""
        links, absent = {link.id: link for link in self.links(self.workbook)}, Link("", "", "", False)
        listed = self.view(self.workbook).iter(MAIN + "sheet")
        return {unescaped(each.get("name", "")): links.get(each.get(LINK_ID), absent) for each in listed}

    def part_of(self, sheet: str) -> str:
        """Raises KeyError if there is no such sheet."""
        return self.sheets()[sheet].target

    def worksheets(self) -> list[str]:
        return self.linked(self.workbook, "worksheet")

    def links(self, part: str) -> list[Link]:
        if part not in self._links:
            listing = listing_of(part, self._spellings)
            try:
                self._links[part] = (
                    parse_links(self.read(listing), part, self._spellings) if listing in self.parts else []
                )
            except ParseError:
                raise Unreadable(f"the file is damaged: {listing} is not XML") from None
        return self._links[part]

    def linked(self, part: str, *kinds: str) -> list[str]:
        """The parts of those kinds that `part` links to."""
        links = (link for link in self.links(part) if link.kind in kinds and not link.external)
        return list(dict.fromkeys(link.target for link in links if link.target in self.parts))

    def reachable(self) -> dict[str, str]:
        """The kind of every part that a chain of links leads to, beginning with "" for the package."""
        kinds, waiting = {"": ""}, [""]
        while waiting:
            for link in self.links(waiting.pop()):
                if not link.external and link.target in self.parts and link.target not in kinds:
                    kinds[link.target] = link.kind
                    waiting.append(link.target)
        return kinds

    def add_part(self, owner: str, kind: str, name: str, content_type: str, root: Element) -> Link:
        """Add a part, linked from `owner`. `kind` may be a whole type. A `{}` in `name` becomes a free number."""
        part = self._free_name(name)
        self.parts[part] = written(root)
        self._spellings[part_key(part)] = part
        self._added.add(part)
        self.set_content_type(part, content_type)
        if (listing := listing_of(owner, self._spellings)) not in self.parts:
            self.parts[listing] = written(new_root(f"{{{SCHEMAS}/package/2006/relationships}}Relationships"))
        used = {link.id for link in self.links(owner)}
        free = next(each for number in itertools.count(len(used) + 1) if (each := f"rId{number}") not in used)
        target = posixpath.relpath(f"/{part}", posixpath.dirname(f"/{owner}"))
        add(
            self.edit(listing),
            "Relationship",
            Id=free,
            Type=kind if "/" in kind else f"{RELATIONSHIPS}/{kind}",
            Target=target,
        )
        self._links[owner] = [*self.links(owner), Link(free, kind.rpartition("/")[2], part, False)]
        return self._links[owner][-1]

    def _free_name(self, name: str) -> str:
        numbered = name if "{}" in name else name.replace(".", "{}.")
        names = itertools.chain([] if "{}" in name else [name], map(numbered.format, itertools.count(1)))
        return next(each for each in names if part_key(each) not in self._spellings)

    def unlink(self, owner: str, links: Collection[Link]) -> None:
        """Remove links. A part that nothing links to any more is left out of the file."""
        if ids := {link.id for link in links}:
            remove(each for each in self.edit(listing_of(owner, self._spellings)) if each.get("Id") in ids)
            self._links[owner] = [link for link in self.links(owner) if link.id not in ids]

    def unlink_kinds(self, owner: str, *kinds: str) -> None:
        self.unlink(owner, [link for link in self.links(owner) if link.kind in kinds])

    def set_content_type(self, part: str, content_type: str) -> None:
        types = self.edit(_TYPES)
        stated = [each for each in types if part_key(each.get("PartName", "")) == part_key(part)]
        for each in stated or [add(types, "Override", PartName=f"/{part}")]:
            each.set("ContentType", content_type)

    def to_bytes(self) -> bytes:
        """The file, in the dialect that it came in, with only the parts that links lead to."""
        reached = self.reachable()
        kept = {*reached, *(listing_of(part, self._spellings) for part in reached)}
        names = [_TYPES, *(name for name in self.parts if name in kept)]
        self._keep_types_of(names)
        dialect = strict if STRICT in self.parts.get(listing_of("", self._spellings), b"") else bytes
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name in names:
                data = dialect(self.read(name)) if name in self._edited or name in self._added else self.parts[name]
                packing = zipfile.ZIP_STORED if name.lower().endswith(_PACKED_ALREADY) else zipfile.ZIP_DEFLATED
                archive.writestr(zipfile.ZipInfo(name), data, packing, compresslevel=3)
        return file.getvalue()

    def _keep_types_of(self, names: list[str]) -> None:
        keys = set(map(part_key, names))
        wanted = keys | {key.rpartition(".")[2] for key in keys}
        if any(_subject(each) not in wanted for each in self.view(_TYPES)):
            remove(each for each in self.edit(_TYPES) if _subject(each) not in wanted)


def _subject(content_type: Element) -> str:
    return part_key(content_type.get("PartName") or content_type.get("Extension", ""))


def open_package(data: bytes) -> Package:
    """Raises Unreadable if the file is no zip, or beyond the limits on one."""
    try:
        with Archive(data) as archive:
            parts = {name.replace("\\", "/").lstrip("/"): archive.read(name) for name in archive.members}
    except ArchiveError as error:
        raise Unreadable(error.cause) from None
    return Package(parts, spellings_of(parts))
