"""Saying what is wrong with a text that is not YAML, to someone who has not heard of YAML."""

import re

import yaml

from workbook.formulas.source import Problem, Span

_ENTRY = re.compile(r"(?P<key> *(?:- +)?[^\s:#][^:]*:)(?: ++(?P<value>.*\S))? *")
_SIGNS = tuple("[]{}\"'%@`*&!|>-?,")
"""With these at its start, YAML takes a value for something other than plain text."""


def explained(error: yaml.MarkedYAMLError, found: Span, begun: Span) -> Problem:
    """YAML `found` the fault at one place, in something that had `begun` at another."""
    span, cause, hint = _of_typing(found) or _of_grammar(error, found, begun)
    return Problem(span, f"this is not valid YAML: {cause}", hint)


def _quoting(line: str) -> str:
    """The advice for a line whose value YAML does not take as it stands."""
    entry = _ENTRY.fullmatch(line)
    if entry is None or not entry["value"] or len(line) > 100:
        return "Put the value in 'single quotes', or write > after its key and the value on the lines below, indented."
    value = entry["value"][1:-1] if re.fullmatch("'.*'", entry["value"]) else entry["value"]
    return "Put it in single quotes: {} '{}'".format(entry["key"].strip(), value.replace("'", "''"))


def _of_typing(found: Span) -> tuple[Span, str, str] | None:
    """What an editor, or copying from a page, has put in."""
    line, above = _line(found), _line(_line_above(found))
    if found.source.text.startswith("{\\rtf"):
        return Span(found.source, 0, 5), "the file is rich text", "Save it as plain text."
    if "\t" in line[: len(line) - len(line.lstrip())]:
        return found, "a tab stands before this", "Indent with spaces, not tabs."
    if "\xa0" in above + line:
        hint = "It comes with text that is copied from a page. Type the spaces anew."
        return found, "here or just above is a no-break space", hint
    if line.startswith("```"):
        return found, "this line only marks out code on a page", "Take it out."
    return None


def _of_grammar(error: yaml.MarkedYAMLError, found: Span, begun: Span) -> tuple[Span, str, str]:
    context, line = error.context or "", _line(found)
    entry, colon = _ENTRY.fullmatch(line), "mapping values" in (error.problem or "")
    if "simple key" in context:
        return _without_key(begun)
    if "quoted scalar" in context and "escape" not in (error.problem or ""):
        return begun, "this quote is never closed", "Add one where the text ends."
    if "flow" in context and found.line > begun.line and _left_open(begun):
        return begun, "this bracket is never closed", "Close it where the list ends."
    if entry and entry["value"] and found.start - _start_of_line(found) >= entry.start("value"):
        if entry["value"].startswith(_SIGNS):
            brackets = "flow" in context and entry["value"][0] in "[{"
            hint = (
                "Inside brackets, put a text or formula with signs in 'single quotes'." if brackets else _quoting(line)
            )
            return found, f"a value that starts with {entry['value'][0]} cannot go on like this", hint
        if colon:
            return found, "a colon and a space stand inside the value", _quoting(line)
    if colon:
        return _under_a_value(found)
    if "block" in context:
        return found, "this line does not line up with those above", "Indent the entries of one group alike."
    return found, str(error.problem), f"Check the indentation. {_quoting(line)}"


def _left_open(bracket: Span) -> bool:
    rest = bracket.source.text[bracket.start :]
    return rest.count("[") > rest.count("]") or rest.count("{") > rest.count("}")


def _without_key(span: Span) -> tuple[Span, str, str]:
    hint = "If it goes on from the line above, indent it further."
    if named := re.match(r"\s*(\w+) *([=:])", _line(span)):
        hint = f'Write "{named[1]}: ", with a colon and a space after it.'
    return span, 'this line is not of the form "name: value"', hint


def _under_a_value(found: Span) -> tuple[Span, str, str]:
    """A key stands where YAML is still reading the text of the line above."""
    above = _line_above(found)
    if not _ENTRY.fullmatch(_line(above)) and re.match(r"\s*\w+ *[=:]", _line(above)):
        return _without_key(above)
    hint = (
        'Line the two up. For an entry with several keys, move its value to a line of its own, as in "formula: …". '
        "For a text of several lines, write > after its key and the text below."
    )
    return found, f"this line is indented under line {above.line}, which already has a value", hint


def _start_of_line(span: Span) -> int:
    return span.source.text.rfind("\n", 0, span.start) + 1


def _line(span: Span) -> str:
    return span.source.text[_start_of_line(span) :].partition("\n")[0]


def _line_above(span: Span) -> Span:
    """The start of the nearest line above that is neither empty nor a comment. The first line is its own."""
    lines = re.finditer(r"^ *([^\s#]|\xa0)", span.source.text[: _start_of_line(span)], re.MULTILINE)
    start = max((line.start(1) for line in lines), default=span.start)
    return Span(span.source, start, start + 1)
