"""Finding the people of a class again by an id, an alias or a name."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

from workbook.classroom.roster import Person


def loosely(key: str) -> str:
    """What is left of an id that has been through Excel, or been typed again."""
    return key.strip().casefold().lstrip("#'").lstrip("0") or key


def _words(name: str) -> list[str]:
    letters = (each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    return re.findall(r"[^\W_]+", "".join(letters))


def _letters(name: str) -> str:
    """The same for "Lee, Ann", "Ann Lee" and "leeann"."""
    return "".join(sorted("".join(_words(name))))


class Directory:
    """Finds people by what a platform or a gradebook calls them."""

    def __init__(self, people: Iterable[Person]) -> None:
        self._names: dict[str, str] = {}
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._loose: dict[str, set[str]] = defaultdict(set)
        self._by_letters: dict[str, set[str]] = defaultdict(set)
        for person in people:
            self._names[person.id] = person.name
            self._by_letters[_letters(person.name)].add(person.id)
            self.learn(person.id, (person.id, *person.aliases))

    def learn(self, student: str, keys: Iterable[str]) -> None:
        for key in keys:
            self._exact[key].add(student)
            self._loose[loosely(key)].add(student)

    def votes(self, keys: Iterable[str], names: Iterable[str] = ()) -> Counter[str]:
        """How many of the keys and names point to each student.

        One system's id may be another person's in a second system, so a lone key counts only if the name could fit.
        """
        known = ["".join(words) for name in names if (words := _words(name))]
        votes: Counter[str] = Counter()
        for key in dict.fromkeys(filter(None, keys)):
            found = self._exact.get(key) or self._loose.get(loosely(key))
            votes.update(found or self._loose.get(loosely(key.partition("@")[0]), set()))
        votes = Counter({each: n for each, n in votes.items() if n > 1 or self._could_be(each, known)})
        votes.update(
            {
                student
                for name in known
                for student in self._by_letters.get(_letters(name), ())
                if all(word in name for word in _words(self._names[student]))
            }
        )
        return votes

    def find(self, keys: Iterable[str], names: Iterable[str] = ()) -> list[str]:
        """The ids of those who fit best."""
        votes = self.votes(keys, names)
        return sorted(student for student, count in votes.items() if count == max(votes.values()))

    def _could_be(self, student: str, names: list[str]) -> bool:
        words = [word for word in _words(self._names[student]) if word.isascii() and len(word) > 1]
        return not (words and names) or any(word in name for word in words for name in names)
