"""Errors that the user can mend, which are shown without a traceback."""


class WorkbookError(Exception):
    """Bad input. The message names the file, the place and the cause."""


MENDABLE = (WorkbookError, OSError, MemoryError)
"""What the commands and the page answer with `in_words`. Anything else is a fault of ours."""


def in_words(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "This needs more memory than the computer has. Ask for fewer rows or replications."
    if isinstance(error, OSError):
        return f"{error.filename or 'workbook'}: {error.strerror or error}"
    return str(error)
