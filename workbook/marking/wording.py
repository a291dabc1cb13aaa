"""Which of a column's words an answer in words means: "We cannot reject H0" is "Do not reject", and "Si" is "Sí"."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

_CLAUSE_END = re.compile(r"[,;:.!?()/=>→]|\s[-–—]\s|\b(?:because|since|so|as|but|and|or|therefore|hence|thus)\b")
_WORD = re.compile(r"\d+|[^\W\d_]+")
_NEGATIONS = frozenset(["not", "no", "never", "cannot", "dont", "cant", "non", "nao", "nicht", "pas"])
_NEGATIONS |= {"fail", "fails", "failed", "unable", "insufficient"}
_FILLERS = frozenset(["do", "does", "is", "are", "be", "to", "the", "se", "ne"])
_OPPOSITES = {"accept": "reject", "retain": "reject"}
_ALTERNATIVE = re.compile(r"\bh ?[1a]\b|alternative")
_ENDING = re.compile(r"(?<=\w{3})(?:ing|ion|ed|es|e|s)$")
_LONGEST = 200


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
    """The one of `words` that the answer is, begins or states. None if there is none, or more than one."""
    written = plain(answer[:_LONGEST])
    stem = written.rstrip(".")
    found: set[str | None] = {word for word in words if plain(word) == stem}
    found = found or {word for word in words if stem and plain(word).startswith(stem)}
    found = found or {word for clause in _CLAUSE_END.split(written) for word in _stated(clause, words)}
    return found.pop() if len(found) == 1 else None
