"""From the people on a roster to the students of an assignment, each with a variant and a file's name."""

from collections.abc import Mapping
from dataclasses import replace

from workbook.classroom.assignment import Assignment, Student
from workbook.classroom.directory import loosely
from workbook.classroom.roster import Person, some_of
from workbook.classroom.setting.variants import Dealer
from workbook.files.output import safe_name


def enrolled(people: list[Person], dealer: Dealer, basis: Assignment | None) -> tuple[dict[str, Student], list[str]]:
    """The students, with those of the `basis` who have left the roster, and warnings.

    Those who had a variant are dealt first, and the rest in order of id, so the roster's order changes nothing.
    """
    earlier = dict(basis.students) if basis else {}
    listed = _with_earlier_ids(people, earlier)
    everyone: dict[str, Person] = listed | {key: each for key, each in earlier.items() if key not in listed}
    students = {}
    files = {each.file.casefold() for each in earlier.values()}
    for key in sorted(everyone, key=lambda key: (key not in earlier, safe_name(key) != key, key)):
        person, old = everyone[key], earlier.get(key)
        if old and basis and basis.terms == dealer.terms:
            dealer.keep(old)
            seed, parameters = old.seed, old.parameters
        else:
            seed, parameters = dealer.deal(key, old)
        file = old.file if old else _free_name(key, files)
        aliases = tuple(dict.fromkeys((*(old.aliases if old else ()), *person.aliases)))
        name = person.name or (old.name if old else "")
        students[key] = Student(key, name, aliases, file=file, seed=seed, parameters=parameters)
    warnings = ["The sheet has no random numbers, so all students get the same exercise."] * dealer.all_alike
    if gone := [key for key in earlier if key not in listed]:
        warnings.append(f"{len(gone)} no longer on the roster stay in the assignment: {some_of(gone)}")
    for key, warning in list(dealer.warnings.items())[:1]:
        warnings.append(f"{len(dealer.warnings)} of the variants have a warning. That of {key} is: {warning}")
    return {key: students[key] for key in everyone}, warnings


def _with_earlier_ids(people: list[Person], earlier: Mapping[str, Student]) -> dict[str, Person]:
    """Student 007 is the same student after Excel has saved the roster with 7."""
    present = {person.id for person in people}
    absent = {loosely(key): key for key in earlier if key not in present}
    people = [
        each if each.id in earlier else replace(each, id=absent.pop(loosely(each.id), each.id)) for each in people
    ]
    return {person.id: person for person in people}


def _free_name(student: str, taken: set[str]) -> str:
    """A file name that differs from those taken even where letter case does not count."""
    name, count = safe_name(student), 1
    while name.casefold() in taken:
        count += 1
        name = f"{safe_name(student[:30])}~{count}"
    taken.add(name.casefold())
    return name
