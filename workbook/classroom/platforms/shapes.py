"""What every platform's module gives."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Protocol

from workbook.classroom.listing import Listing


@dataclass(frozen=True)
class Sender:
    """Who handed a file in, and when."""

    platform: str
    account: str
    """The same for all of one person's files."""
    keys: tuple[str, ...] = ()
    """What may be their id or an alias in the roster."""
    names: tuple[str, ...] = ()
    """What may be their name."""
    sequence: int = 0
    """Larger for a later file, where there is no time."""
    time: datetime | None = None
    late: bool = False
    receipt: bool = False
    """True for a file that the platform wrote itself."""
    takes_feedback: bool = True
    path: str = ""
    """The file's path, from the part that the platform named."""


@dataclass(frozen=True)
class Export:
    """The parts of a gradebook, as indexes into its listing."""

    platform: str
    rows: list[int]
    """Those of students."""
    id_columns: list[int]
    """Best first."""
    maxima: dict[int, str]
    """Each column that takes marks, and what it is out of, as written there."""
    name_columns: list[int]
    accounts: dict[int, str] = field(default_factory=dict)
    """Each row's `Sender.account`, where the export shows it."""
    modified: int | None = None
    """The column that tells the platform how recent each mark is."""
    leading: list[int] = field(default_factory=list)
    """The columns that the platform takes back only if they come first, and in this order."""


class Platform(Protocol):
    __name__: str
    steps: dict[str, list[str]]
    """What the teacher does on the platform to "set", "mark" and "return" the work, in sentences."""

    def sender(self, name: str) -> Sender | None:
        """What the name of a file or folder says, if this platform gave it."""

    def export(self, listing: Listing) -> Export | None:
        """The listing's parts, if it is this platform's gradebook."""
