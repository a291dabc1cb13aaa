"""The languages in which students can get their exercise and feedback. Each but English is a gettext catalogue here.

Words for a student go through `say`, whole sentences at a time and with named placeholders.

To add a language, put its code and its own name in LANGUAGES, and run `python -m workbook.language.extracting`, which
writes CODE.po. Translate that, keeping each {placeholder}; a sheet's name has at most 31 characters, and no quotes.
There is nothing to compile. tests/exercise/test_language.py checks it.
"""

import gettext
import io
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path

ENGLISH = "en"
LANGUAGES = {ENGLISH: "English", "es": "Español", "pt": "Português"}
"""Each code, and the language's own name."""

_spoken = ContextVar("language", default=ENGLISH)


def language_of(tag: object) -> str:
    """The code that serves a tag such as es-MX. Raises ValueError with words that follow the option's name."""
    written = str(tag).strip().lower().replace("_", "-")
    for code in (written, re.split(r"[-.@]", written)[0]):
        if code in LANGUAGES:
            return code
    known = ", ".join(f"{code} ({name})" for code, name in LANGUAGES.items())
    raise ValueError(f'must be one of {known}, not "{str(tag)[:40]}"')


def catalogue_path(code: str) -> Path:
    return Path(__file__).with_name(f"{code}.po")


@cache
def _catalogue(code: str) -> gettext.NullTranslations:
    """Compiled in memory, so that there is no compiled file to go stale."""
    if code == ENGLISH:
        return gettext.NullTranslations()
    from babel.messages import mofile, pofile

    compiled = io.BytesIO()
    mofile.write_mo(compiled, pofile.read_po(io.BytesIO(catalogue_path(code).read_bytes())))
    return gettext.GNUTranslations(io.BytesIO(compiled.getvalue()))


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Set the language of `say`, for this thread alone."""
    token = _spoken.set(code)
    try:
        yield
    finally:
        _spoken.reset(token)


class _Filled(str):
    """An English sentence that remembers what it was made of."""

    message: str
    values: Mapping[str, object]


def noted(message: str, /, **values: object) -> str:
    """A message in English, for `say` to translate once the language is known."""
    if not values:
        return message
    filled = _Filled(message.format(**values))
    filled.message, filled.values = message, values
    return filled


def say(message: str, /, **values: object) -> str:
    """A message in the language now spoken, with its placeholders filled."""
    if isinstance(message, _Filled):
        return say(message.message, **message.values)
    words = say_in(_spoken.get(), message)
    return words.format(**values) if values else words


def say_in(code: str, message: str) -> str:
    return _catalogue(code).gettext(message) if message else ""


def say_counted(singular: str, plural: str, count: float, /, **values: object) -> str:
    """The form that suits `count`, which fills {count}. A fraction takes the form for two."""
    words = _catalogue(_spoken.get()).ngettext(singular, plural, int(count) if count % 1 == 0 else 2)
    return words.format(count=f"{count:g}", **values)


def in_any_language(message: str) -> Iterator[str]:
    return (say_in(code, message) for code in LANGUAGES)
