"""What an answer in words means: "We cannot reject H0" is "Do not reject", and "about 3 cars" is 3."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from workbook.files.numbers import stated_readings

_CLAUSE_END = re.compile(r"[,;:.!?()/=>→]|\s[-–—]\s|\b(?:because|since|so|as|but|and|or|therefore|hence|thus)\b")
_WORD = re.compile(r"\d+|[^\W\d_]+")
_NEGATIONS = frozenset(["not", "no", "never", "cannot", "dont", "cant", "non", "nao", "nicht", "pas"])
_NEGATIONS |= {"fail", "fails", "failed", "unable", "insufficient"}
_FILLERS = frozenset(["do", "does", "is", "are", "be", "to", "the", "se", "ne"])
_OPPOSITES = {"accept": "reject", "retain": "reject"}
_ALTERNATIVE = re.compile(r"\bh ?[1a]\b|alternative")
_ENDING = re.compile(r"(?<=\w{3})(?:ing|ion|als?|ures?|ed|es|e|s)$")
_FIGURE = re.compile(r"(?<![\w.,])[-−]?[$£€]?[.,]?\d(?:[\d.,:/]*\d)?(?:[eE][-+]?\d+)?(?: ?%)?")
_MIXED_FRACTION = re.compile(r"(\d{1,6}) (\d{1,6})/([1-9]\d{0,5})")
_BOUND = re.compile(r"[<>≤≥≠]|\b(?:not|than|over|under|above|below|least|most)\b", re.IGNORECASE)
_NONE_OF = re.compile(r"zero|nothing|no [^\W\d_]+(?: [^\W\d_]+)?", re.IGNORECASE)
_LONGEST = 200
_SHORTEST_MISSPELT = 6


class _Claim(NamedTuple):
    stems: frozenset[str]
    negated: bool


def plain(words: str) -> str:
    """In small letters, without accents."""
    letters = unicodedata.normalize("NFKD", words.strip().casefold())
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


def _claim(clause: str) -> _Claim:
    words = _WORD.findall(re.sub(r"\w*n['’]t\b", "not", clause))
    stems = [_ENDING.sub("", word) for word in words if word not in _NEGATIONS | _FILLERS]
    turns = sum(word in _NEGATIONS for word in words) + sum(stem in _OPPOSITES for stem in stems)
    turns += bool(_ALTERNATIVE.search(clause)) and not re.search(r"\bh ?[0o]\b|null", clause)
    return _Claim(frozenset(_OPPOSITES.get(stem, stem) for stem in stems), turns % 2 == 1)


def _stated(clause: str, words: frozenset[str]) -> set[str | None]:
    """The words that a clause states, and None if it denies one that has no opposite among them."""
    if exact := {word for word in words if plain(word) == clause.strip()}:
        return {*exact}
    said, claims = _claim(clause), {word: _claim(plain(word)) for word in words}
    named = {word: each for word, each in claims.items() if each.stems <= said.stems and _is_telling(each)}
    fullest = {word: each for word, each in named.items() if not any(each.stems < o.stems for o in named.values())}
    return {word for word, each in fullest.items() if each.negated == said.negated} or ({None} if fullest else set())


def _is_telling(claim: _Claim) -> bool:
    return any(len(stem) > 1 and stem.isalpha() for stem in claim.stems)


@lru_cache(maxsize=4096)
def meant(answer: str, words: frozenset[str]) -> str | None:
    """The one of `words` that the answer is, begins, states or misspells. None if there is none, or several."""
    written = plain(answer[:_LONGEST])
    stem = written.rstrip(".")
    if not re.search(r"\d", "".join(words)):  # Then "A3" is the third arrival.
        stem = stem.rstrip("0123456789 .#()_")
    found: set[str | None] = {word for word in words if plain(word) == stem}
    found = found or {word for word in words if stem and plain(word).startswith(stem)}
    found = found or {word for clause in _CLAUSE_END.split(written) for word in _stated(clause, words)}
    found = found or {word for word in words if _misspells(stem, plain(word))}
    return found.pop() if len(found) == 1 else None


def _misspells(written: str, word: str) -> bool:
    """True if one letter of a long word, and not its first, is left out, put in, changed or misplaced."""

    def less_a_letter(letters: str) -> set[str]:
        return {letters, *(letters[:at] + letters[at + 1 :] for at in range(1, len(letters)))}

    is_long = len(word) >= _SHORTEST_MISSPELT and word.isalpha()
    return is_long and not less_a_letter(written).isdisjoint(less_a_letter(word))


@lru_cache(maxsize=4096)
def figures_in(answer: str) -> tuple[tuple[float, ...], ...]:
    """The numbers that a phrase gives, each with its readings: one for `Wq = 2.55 min/job`, two for `0.55 (55%)`."""
    outcome = answer.rpartition("=")[2].strip()
    if len(answer) > _LONGEST or _BOUND.search(outcome) or answer.rpartition("=")[0].endswith(("<", ">")):
        return ()
    if mixed := _MIXED_FRACTION.fullmatch(outcome):
        return ((int(mixed[1]) + int(mixed[2]) / int(mixed[3]),),)
    figures = tuple(map(stated_readings, _FIGURE.findall(outcome)))
    return figures if all(figures) else ()


def says_none(answer: str) -> bool:
    """True for "zero" and "no wait"."""
    return _NONE_OF.fullmatch(answer.strip()) is not None
