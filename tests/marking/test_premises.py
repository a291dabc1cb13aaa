"""An own layout that starts from other parameters, distributions, digit ranges or times than the model."""

import pytest

from tests.marking.own_sheets import cells, columns_of, laid_out, marked, put, table
from workbook.spreadsheet.book import Sheet


@pytest.mark.parametrize("label", ["Papers purchased", "Zeitungen"])
def test_another_parameter_is_followed_through_and_reported(label):
    columns = columns_of("newspaper", parameters={"papers": 60, "price": 0.6})
    columns["profit"][4] += 1
    done = marked("newspaper", [[label, 60], ["Selling price", 0.6], *laid_out(columns)])
    assert (done.status, cells(done)) == ("review", ["I10"])
    assert any("is 60 in Sheet!B1, where the model has 70" in reason for reason in done.reasons)


def test_reading_the_wrong_parameter_is_still_wrong():
    columns = columns_of("newspaper", parameters={"scrap_price": 0.33})
    done = marked("newspaper", [["Cost", 0.33], ["Scrap price", 0.05], *laid_out(columns)])
    assert {cell[0] for cell in cells(done)} == {"H"}


def queue(service_for):
    """Customers who come 8 minutes apart, so that none waits."""
    rows = [["No", "RN", "IAT", "AT", "RN", "ST", "TSB", "TSE", "Wait", "TIS", "Idle"]]
    for at, digits in enumerate([10, 30, 60, 85, 95, 4, 22, 47, 51, 78, 83, 99, 16, 35, 68, 91, 7, 29, 55, 72]):
        service, idle = service_for(digits), 8 - rows[-1][5] if at else 0
        gap = [900 + at * at % 17, 8] if at else [None, None]
        rows.append([at + 1, *gap, 8 * at, digits, service, 8 * at, 8 * at + service, 0, service, idle])
    return rows


def test_another_distribution_counts_only_if_the_sheet_shows_it():
    rows = queue(lambda digits: 2 + (digits > 20) + (digits > 70))
    assert {cell[0] for cell in cells(marked("grocery", rows))} == {"F"}
    done = marked("grocery", [["Service", "P"], [2, 0.2], [3, 0.5], [4, 0.3], [], *rows])
    assert cells(done) == [] and any("another distribution in Sheet!B2:B4" in each for each in done.reasons)


def test_ranges_from_00_count_only_if_the_sheet_shows_them():
    rows = queue(lambda digits: 1 + sum(digits >= bound for bound in (10, 30, 60, 85, 95)))
    assert cells(marked("grocery", rows)) == ["F2", "F3", "F4", "F5", "F6"]
    done = marked("grocery", [*rows, [], ["00-09"], ["10-29"]])
    assert cells(done) == [] and any("run 00-99" in each for each in done.reasons + done.notes)


def test_a_parameter_is_adopted_only_from_beside_the_table():
    columns = columns_of("newspaper", parameters={"papers": 60})
    beside = marked("newspaper", put(table(columns), [["Bought", 60]], left=12))
    assert cells(beside) == [] and "is 60 in S!M1" in beside.reasons[0]
    other = put(table(columns_of("able-baker"), Sheet("Other"), top=4), [["Seats", 60]])
    assert cells(marked("newspaper", table(columns), other)) != []


@pytest.mark.parametrize("hour", [(60, 1), (100, 1), (1, 0.01)])
def test_a_clock_of_plain_numbers_may_start_at_opening_time(hour):
    columns = columns_of("grocery")
    for key in ("arrival", "begin", "end"):
        columns[key] = [round((8 + each // 60) * hour[0] + each % 60 * hour[1], 2) for each in columns[key]]
    columns["wait"][3] += 1
    done = marked("grocery", table(columns))
    assert cells(done) == ["H5"] and any("starts at 8:00, as S!D2 shows" in each for each in done.notes)
