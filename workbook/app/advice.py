"""The commands' advice, put in terms of the page's own controls."""

OUR_FAULT = "Something went wrong in the program. Your files are as they were."

_ON_A_PAGE = {
    " Give them in answers.csv, and mark again.": " Give them under Review.",
    " Give them in answers.csv.": "",
    " in answers.csv": " under Review",
    " Mark it again with --student ID.": "",
    ": point at it with --map": ". If so, point at it, under the student's sheet",
    " with --map": " under the student's sheet",
    "leave out --one-file": 'untick "One file for everyone"',
    "Leave out --one-file": 'Untick "One file for everyone"',
    "--handout": '"The short size"',
    "--id-column": '"The roster\'s column of ids"',
    "--encoding": '"The roster\'s encoding"',
    "--column": '"Its column for these marks"',
    "use --force to replace it": 'tick "Replace the files that are there" under Set',
    "give that file as the model. To replace it, use --force": (
        'use "Add students who joined late". To replace it, tick "Replace the files that are there"'
    ),
    "--force replaces them": 'tick "Replace marks" to change that',
}


def on_a_page(message: object) -> str:
    text = str(message)
    for command, control in _ON_A_PAGE.items():
        text = text.replace(command, control)
    return text
