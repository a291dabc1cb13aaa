"""Abstaining before accusing. A column with cells that do not follow is kept only if it is surely that column."""

from collections import Counter

from workbook.marking.locate.headers import NAMED, measures_more
from workbook.marking.locate.own.fits import FEW_SLIPS, Choice, Fit
from workbook.marking.locate.own.matching import PERFECT, Matcher
from workbook.marking.locate.own.options import Option, counts_down

_USED = 3.0
"""The merit that later columns must owe to a strip to show that the student went on from it."""
_FOLLOWS_A_LIST = 0.85
"""Many lists are tried for draws, at several offsets, and one of them may mostly agree by chance."""
_CONVINCING, _CONVINCING_TOGETHER = 4.0, 10.0
"""The evidence of one column, and of all those of a table that is too short for any one to tell."""


def without_guesses(matcher: Matcher, choice: Choice) -> Choice:
    while guess := next((key for key, n in choice.items() if n and not _is_sure(matcher, key, n, choice)), None):
        choice = {**choice, guess: None}
    return choice


def _is_sure(matcher: Matcher, key: str, option: Option, choice: Choice) -> bool:
    column, fit = matcher.fits.model.columns[key], matcher.fits.of(key, choice)
    if key in matcher.pinned or column.counts_rows:
        return True
    named = option.likeness >= NAMED and not any(measures_more(header, column) for header in option.strip.headers[:1])
    if option.partial and matcher.fits.rows_off(key, choice) is None:
        return False
    if key in matcher.fits.drawn:
        return _is_the_draw(matcher, key, option, choice, named)
    if fit is None or not fit.differing:
        return True
    if _is_a_flag(option) and fit.share < 0.9 and not set(matcher.fits.key.values[key]) <= {0, 1, ""}:
        return False
    if not named and _may_stand_on_a_lost_column(matcher, key, choice):
        return False
    if (owed := _owed(matcher, key, choice)) >= _USED:
        return True
    if owed <= -_USED and matcher.fits.is_a_multiple(key, choice):
        return False  # Such as the papers not sold, where the model has their worth, and later columns have that too.
    if counts_down(option.strip.values) and fit.share < 0.9 and not option.partial:
        return False  # People count the days to a delivery in many ways.
    return named or _has_slips(matcher, key, option, fit, choice)


def _is_a_flag(option: Option) -> bool:
    """Such as "Waits?", which says whether and not how long."""
    asks = option.likeness < 1 or any(sign in option.strip.column.header for sign in "?1")
    return asks and set(option.strip.numbers) == {0, 1}


def _may_stand_on_a_lost_column(matcher: Matcher, key: str, choice: Choice) -> bool:
    """True if its rule reads a column that was not found, while several strips are left over."""
    sources = matcher.fits.sources(matcher.fits.reads[key], choice)
    used = {option.strip.column for option in choice.values() if option}
    spare = {option.strip.column for options in matcher.options.values() for option in options} - used
    return bool(sources and sources.absent) and len(spare) > 2


def _owed(matcher: Matcher, key: str, choice: Choice) -> float:
    """How much better the other columns follow with this one than without it."""
    without = {**choice, key: None}
    others = [each for each in choice if each != key]
    return sum((matcher.evidence(n, choice) or 0) - (matcher.evidence(n, without) or 0) for n in others)


def _has_slips(matcher: Matcher, key: str, option: Option, fit: Fit, choice: Choice) -> bool:
    """Under a header that does not name it, it must mostly follow, and not be something else that often agrees."""
    if not fit.has_few_slips:
        return False
    if any(
        each and each.strip is not option.strip and each.values[1:] == option.values[1:] for each in choice.values()
    ):
        return False
    flow = matcher.flow(key, option, choice)
    return flow is None or flow == 1 or fit.differing <= len(option.strip.column.breaks)


def _is_the_draw(matcher: Matcher, key: str, option: Option, choice: Choice, named: bool) -> bool:
    """Random numbers that the picks owe nothing to would make right picks wrong."""
    users = {name: n for name, n in choice.items() if n and name != key and key in matcher.fits.reads[name]}
    if any(each.strip.reads is not None for each in users.values()) and option.strip.reads is not None:
        return any(option.strip.column in (each.strip.reads or ()) for each in users.values())
    own, owed = matcher.fits.of(key, choice), _owed(matcher, key, choice)
    if not named and _looks_like_something_else(matcher, key, option) and _would_blame(matcher, key, choice):
        return bool(own and own.has_few_slips)
    if named or (own and own.share >= FEW_SLIPS) or not users:
        return named or owed >= _USED or bool(own and own.share >= FEW_SLIPS)
    fits = [fit for name in users if (fit := matcher.fits.of(name, choice))]
    least = _FOLLOWS_A_LIST if option.apart else FEW_SLIPS
    follow = sum(fit.agreeing for fit in fits) >= least * sum(fit.agreeing + fit.differing for fit in fits)
    return owed >= _USED and (follow or any(fit.looks_up for fit in fits))


def _looks_like_something_else(matcher: Matcher, key: str, option: Option) -> bool:
    """True for numbers in order or largely the same, and for those whose header names another draw."""
    numbers, others = option.strip.numbers, (matcher.option_on(n, option) for n in matcher.fits.drawn - {key})
    orderly = len(numbers) > 5 and (numbers == sorted(numbers) or 5 * max(Counter(numbers).values()) > 2 * len(numbers))
    return orderly or any(each and each.likeness >= 0.9 for each in others)


def _would_blame(matcher: Matcher, key: str, choice: Choice) -> bool:
    """True if a column that stands on this one, directly or through some left out, does not follow throughout."""
    fits = matcher.fits
    resting = (n for n in choice if (sources := fits.sources(fits.reads[n], choice)) and key in dict(sources.chosen))
    return any((fit := fits.of(name, choice)) and fit.differing for name in resting)


def is_an_attempt(matcher: Matcher, choice: Choice) -> bool:
    """False for a table of something else, where a column or two agree by chance or by their headers."""
    columns, fits = matcher.fits.model.columns, matcher.fits
    keys = [key for key in choice if not columns[key].counts_rows]
    named = [key for key, option in choice.items() if option and option.likeness >= 0.9 and key in keys]
    if matcher.pinned or len(named) >= 0.75 * len(keys):
        return any(choice[key] for key in keys)
    worked = [key for key in keys if key not in fits.drawn] or keys
    tried = [fit for key in worked if (fit := fits.of(key, choice))]
    exact = [key for key in worked if (fit := fits.of(key, choice)) and not fit.differing]
    together = sum((matcher.evidence(key, choice) or 0) - PERFECT for key in exact)
    if len(exact) >= max(0.75 * len(worked), 2) and together >= _CONVINCING_TOGETHER:
        return True
    following = [fit for fit in tried if fit.share >= 0.8 and fit.surprise >= _CONVINCING]
    return len(following) >= min(2, (len(worked) + 2) // 3) and len(following) * 3 >= len(tried)
