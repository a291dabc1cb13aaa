import random

import pytest

from workbook.classroom.assignment import Assignment, Student, Terms, read_assignment
from workbook.classroom.collecting.fingerprints import Fingerprints
from workbook.classroom.collecting.identity import Identifier, Senders
from workbook.classroom.directory import Directory
from workbook.classroom.platforms import sender_of
from workbook.classroom.roster import Person
from workbook.spec import as_text, load, loads
from workbook.spreadsheet.reading import read

SHARED = """
title: Two columns of single digits from one stream
streams: {rn: {digits: 1}}
tables: {t: {rows: 15, columns: {a: {draw: rn}, b: {draw: rn}, total: a + b}}}
"""


def large_class(model, count):
    students = {f"s{n}": Student(f"s{n}", file=f"s{n}", seed=n) for n in range(count)}
    return Assignment("id", "secret", Terms(model.name, as_text(model), None, {}, 0, ()), students)


def as_csv(table):
    return read(table.to_csv(index=False).encode())


@pytest.mark.parametrize("model", [load("grocery"), load("bank-teller"), loads(SHARED)], ids=lambda model: model.name)
def test_numbers_tell_the_owner_and_nobody_else(model):
    assignment, chance = large_class(model, 300), random.Random(1)
    fingerprints = Fingerprints(assignment)
    for seed in range(280, 320):  # The last twenty are not in the class.
        run = assignment.terms.run(seed, {})
        table = max(run.tables.values(), key=lambda each: each.size).astype(object)
        for _ in range(2):
            table.iat[chance.randrange(len(table)), chance.randrange(table.shape[1])] = 4
        found = [match.student for match in fingerprints.matches(as_csv(table.T if seed % 2 else table)) if match.sure]
        assert found == ([f"s{seed}"] if seed < 300 else [])


@pytest.fixture(scope="module")
def identify(course):
    identifier = Identifier(read_assignment(course.assignment))
    return lambda data, name="work.xlsx", senders=(): identifier.identify(read(data), name, senders)


@pytest.mark.parametrize("name", ["work.xlsx", "Ann Lee.xlsx", "00107 (1).xlsx", "grocery 2.xlsx", "from cyoung.xlsx"])
def test_an_honest_file_raises_no_doubt(course, identify, name):
    found = identify(course.edited("00107", {"B9": 5, "E12": None}, anonymous=True), name)
    assert (found.student, found.doubts) == ("00107", [])


def test_anothers_numbers_are_evidence_under_the_sender(course, identify):
    found = identify(course.edited("00107", anonymous=True), senders=["30512"])
    assert (found.student, found.variant) == ("30512", "00107")
    assert "handed in by Cy Young (30512), but holds numbers set to Ann Lee (00107): 39 of the 39" in found.doubts[0]


def test_a_name_alone_does_not_outweigh_the_numbers(course, identify):
    found = identify(course.solved("00107"), "30512.xlsx")
    assert (found.student, found.also_named) == ("00107", "30512")
    assert "named after Cy Young" in found.doubts[0]


def test_an_edited_record_changes_nothing_but_is_reported(course, identify):
    book = read(course.solved("00107"))
    cells = book.sheets["Problem"].values
    cells |= {place: text.replace("00107", "30512") for place, text in cells.items() if isinstance(text, str)}
    found = Identifier(read_assignment(course.assignment)).identify(book, "x.xlsx", [])
    assert found.student == "00107"
    assert "began as the workbook of Cy Young" in found.doubts[0]


def test_another_assignment(new_course, identify):
    found = identify(new_course(seed=2).solved("00107"))
    assert (found.student, found.recognised) == ("00107", False)
    assert "another assignment" in found.doubts[0]


def test_parameters_tell_the_owner_where_there_are_no_random_numbers(new_course):
    model = loads("title: P\nparameters: {p: {value: 1, vary: [1, 2, 3, 4]}}\ntables: {t: {rows: 2, columns: {c: p}}}")
    course = new_course(model)
    book = read(course.solved("30512"))
    cells = book.sheets["Problem"].values
    book.sheets["Problem"].values = {place: value for place, value in cells.items() if not isinstance(value, str)}
    found = Identifier(read_assignment(course.assignment)).identify(book, "x.xlsx", [])
    assert (found.student, found.doubts) == ("30512", [])


@pytest.mark.parametrize(("accounts", "first"), [((11, 12, 13, 99), ["11"]), ((11, 97, 98, 99), [])])
def test_a_platforms_ids_count_only_if_they_are_the_rosters(accounts, first):
    senders = [sender_of(f"someone_{account}_1_work.xlsx") for account in accounts]
    assert Senders(Directory(map(Person, ("11", "12", "13"))), senders).students(senders[0]) == first
