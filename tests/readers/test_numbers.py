import pytest

from tests.readers.plant import DAY, codes, hourly, question, read, refusal, table, totals


def column(*cells, heading="time,flow [Nm3/h]"):
    return hourly(cells, heading, separator=";")


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("1234.5", 1234.5),
        ("1234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1\u00a0234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("5,98,909.99", 598909.99),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("0,735", 0.735),
        (".5", 0.5),
        ("1.234E+03", 1234),
        ("1,5e2", 150),
        ("+7", 7),
        ("−0.5", -0.5),
        ("(0.5)", -0.5),
        ("0.5-", -0.5),
        ('="12.5"', 12.5),
        ("  12.5  ", 12.5),
        ("12.5 Nm3/h", 12.5),
        ("１２．５", 12.5),
    ],
)
def test_a_number_is_read_as_people_write_it(cell, value):
    assert totals(read(column(cell, "20"))) == [value, 20]


@pytest.mark.parametrize(
    "word",
    ["Bad Input", "I/O Timeout", "NAN", "inf", "-inf", "-", "n/a", "#DIV/0!", "#####", "Err:502",
     "[-11059] No Good Data For Calculation", "-1.#IND", "Störung", ""],
)  # fmt: skip
def test_a_status_word_is_a_missing_reading(word):
    reading = read(column("1.5", word, "2.5"))
    assert totals(reading) == [1.5, 2.5]
    assert reading.account.missing == {"flow": 1}


@pytest.mark.parametrize(
    "cell", ["1O5", "12..3", "1,23,4", "<0.1", "about 45", "12 kg", "4,5", "0,735", "1 2", "10²"]
)
def test_a_garbled_number_is_refused_with_its_place(cell):
    message = refusal(column("1.5", "2.5", cell))
    assert 'a.csv, column "flow [Nm3/h]"' in message
    assert f'row 4 ("{cell}")' in message


@pytest.mark.parametrize(("decimal", "value"), [(".", 1234), (",", 1.234)])
def test_a_mark_that_nothing_settles_is_asked_about(decimal, value):
    content = column("1,234", "1,234")
    asked = question(content)
    assert asked.option == "decimal"
    assert decimal in dict(asked.choices)
    assert totals(read(content, decimal=decimal)) == [value, value]


def test_a_number_far_down_the_file_settles_the_mark(small_chunks):
    assert totals(read(column(*["1,234"] * 500, "1,5")))[0] == 1.234


def test_between_commas_a_point_is_a_decimal_point():
    assert totals(read(hourly(["4.497", "4.659"]))) == [4.497, 4.659]


def test_one_cell_with_the_other_mark_is_not_taken_for_thousands():
    assert "row 4 (read as 4497)" in refusal(column("4,66", "4,5", "4.497", "4,7"))


def test_a_start_up_below_a_thousand_does_not_cast_doubt_on_thousands():
    assert totals(read(column("0,0", "850,5", "14.031", "14.200")))[2:] == [14031, 14200]


@pytest.mark.parametrize("marker", [-9999, -999.9, -32768, 3.4e38, 9999, 999.9])
def test_a_marker_never_enters_a_mean(marker):
    reading = read(hourly([110, marker, 112], "time,n2o [ppmv]", every="10min"))
    assert totals(reading) == [222]
    assert "missing_marker" in codes(reading)


def test_nines_among_their_neighbours_are_a_reading():
    assert totals(read(hourly([1010, 999.9, 985], "time,n2o [ppmv]"))) == [1010, 999.9, 985]


def test_the_options_say_which_positive_numbers_are_markers():
    assert totals(read(hourly([10, 9999, 777]), missing_values=[777])) == [10, 9999]


def test_a_cell_with_a_percent_sign_is_a_fraction():
    assert totals(read(hourly(["73.5%", "0.74"], "time,carbon_share"))) == [0.735, 0.74]
    assert totals(read(hourly(["73.5%", "74"], "time,carbon_share [%]"))) == [0.735, 0.74]
    assert "percentage" in refusal(hourly(["73.5%", "74"]))


def test_a_fraction_of_73_is_refused_with_the_cure():
    message = refusal(hourly([0.7, 73], "time,carbon_share"))
    assert "row 3 (73)" in message
    assert '"carbon_share [%]"' in message


def test_a_meter_may_drift_just_below_zero():
    assert totals(read(hourly([14000, -3.5]))) == [14000, -3.5]
    assert totals(read(hourly([-1.5, -3.5]))) == [-1.5, -3.5]
    assert "row 3 (-14000)" in refusal(hourly([14000, -14000]))


def test_a_daily_total_cannot_be_negative():
    assert "row 3 (-2)" in refusal(hourly([900, -2, 910], "time,acid [t]", every="1D"))


def test_the_zero_kelvins_of_a_standstill_are_missing():
    assert totals(read(hourly([373.15, 0], "time,heat [K]"))) == [100]


def test_a_value_a_thousand_times_off_is_a_warning():
    reading = read(hourly([44.1, 44100, 0], "time,ncv [GJ/t]"))
    assert totals(reading) == [44.1, 44100, 0]
    (notice,) = reading.readings.notices
    assert "44100 in row 3" in notice.message


def test_a_flat_lined_analyser_is_a_warning():
    assert "flat_line" in codes(read(hourly([100, *[101] * 8, 102], "time,n2o [ppmv]")))
    assert not codes(read(hourly([100, 101, 101, 102], "time,n2o [ppmv]")))


def test_many_faults_are_listed_by_column_and_kind():
    rows = [f"2013-03-{day:02},1x{day},{day + 70}" for day in range(1, 21)]
    content = table(*rows, "2013-02-30,5,0.5", heading="date,flow [Nm3/h],carbon_share")
    problems = refusal(content, bucket=DAY).splitlines()
    assert len(problems) == 3
    assert sum("and 15 more" in problem for problem in problems) == 2
    assert any('row 22 ("2013-02-30")' in problem for problem in problems)
