import pytest

from methodologies.core.notes import Weight
from readers.preview import preview
from tests.readers.plant import PARAMETERS, codes, hourly, question, read, refusal, source, totals


def acid(heading, cells=(2000, 3000), name=None, **options):
    content = hourly(cells, heading)
    name = name or heading.split("\n")[0].partition(",")[2].strip('"')
    return content, {"columns": {name: "acid [t]"}, **options}


IN_KILOGRAMS = [
    acid("time,Acid (kg)"),
    acid('time,"Acid, kg"'),
    acid("time,Acid in kg"),
    acid("time,Acid / kg"),
    acid("time,Acid kg"),
    acid("time,Acid_kg_Tot"),
    acid("time,Acid [kg] avg"),
    acid("time,Acid (kg) (Line A)"),
    acid('time,"Acid (kg, as 100 % HNO3)"'),
    acid("time,FQ-2\n,kg"),
    acid("time,FQ-2\nDescription,Acid made (kg)"),
    acid("time,Acid (kg)\n,t"),
    acid("All quantities in kg\ntime,FQ-2", name="FQ-2"),
    acid(",Production (kg),\ntime,Other,FQ-2", ("1.5,2000", "1.5,3000"), "FQ-2"),
    acid("Tag,FQ-2,\nUnit,kg,\nTime,MIN,MAX", ("1.5,2000", "1.5,3000"), "MAX"),
    acid("time,FQ-2,Unit", ("2000,kg", "3000,kg"), "FQ-2"),
    acid("time,Yksikkö,FQ-2", ("kg,2000", "kg,3000"), "FQ-2"),
    acid("time,FQ-2,Other,Unit", ("2000,1.5,kg", "3000,1.5,kg"), "FQ-2"),
    acid("time,FQ-2", ("2000 kg", "3000kg")),
    acid("time,Tag,Value", ("HNO3 (kg),2000", "HNO3 (kg),3000"), "HNO3 (kg)"),
    acid("time,Tag,About,Value", ("FQ-2,Acid (kg),2000", "FQ-2,Acid (kg),3000"), "FQ-2"),
    acid("time,硝酸kg"),
    acid("time,Tag,Value (kg)", ("FQ-2,2000", "FQ-2,3000"), "FQ-2"),
    acid("time,Tag,Value,Yksikkö", ("FQ-2,2000,kg", "FQ-2,3000,kg"), "FQ-2"),
]


@pytest.mark.parametrize(("content", "options"), IN_KILOGRAMS, ids=range(len(IN_KILOGRAMS)))
def test_a_unit_that_the_file_states_anywhere_is_not_overruled_unasked(content, options):
    asked = question(content, **options)
    assert (asked.option, '"kg"' in asked.question) == ("units", True)
    assert totals(read(content, **options, units="file")) == [2, 3]
    overruled = read(content, **options, units="mapping")
    weights = {notice.code: notice.weight for notice in overruled.readings.notices}
    assert (totals(overruled), weights["unit_overruled"]) == ([2000, 3000], Weight.ANSWER)
    assert (overruled.account.units, overruled.account.stated) == ({"acid": "t"}, {"acid": "kg"})


UNKNOWN = [
    acid("time,Acid (quintals)"),
    acid("time,Acid (Zentner)"),
    acid("time,Acid ('000 t)"),
    acid("time,Acid [bbl]"),
    acid('time,"Кислота, кг/смена"'),
    acid("time,硝酸(万吨)"),
    acid("time,Acid kg/batch"),
    acid("time,FQ-2\n,cwt"),
    acid("time,FQ-2\nUnit,arrobas"),
    acid("Figures in thousand tonnes\ntime,FQ-2", name="FQ-2"),
    acid("time,FQ-2,Unit", ("2000,arrobas", "3000,arrobas"), "FQ-2"),
    acid("time,FQ-2,Einheit", ("2000,Zentner", "3000,Zentner"), "FQ-2"),
    acid("time,Tag,Value,Unit", ("FQ-2,2000,Zentner", "FQ-2,3000,Zentner"), "FQ-2"),
    acid("time,FQ-2", ("2000 cwt", "3000 cwt")),
]


@pytest.mark.parametrize(("content", "options"), UNKNOWN, ids=range(len(UNKNOWN)))
def test_a_unit_that_is_not_known_is_asked_about_too(content, options):
    assert "not known here" in question(content, **options).question
    assert "not a unit that is known" in refusal(content, **options, units="file")
    assert totals(read(content, **options, units="mapping")) == [2000, 3000]
    assert preview(source(content, **options), PARAMETERS, {}).columns[0].stated


@pytest.mark.parametrize(
    "heading",
    [
        "Acid (MT)",
        "Acid (A)",
        "Acid (Line 2)",
        "Acid (FQ-2400)",
        "Acid (Tank 1000)",
        "Acid (100%)",
        "Acid (HNO3)",
        "Acid (t as 100 %)",
        "Acid (sent to storage)",
        "Acid 100%",
        '"Acid, total"',
        "Acid per day",
        "Acid/day",
        "Acid (Train C)",
        "Acid Train C",
        "[PLC1]FQ2",
        "Plant/Area/FQ2",
        "Acid at bar 3",
    ],
)
def test_a_remark_in_a_heading_is_no_unit(heading):
    content, options = acid(f"Plant in brief (900 MTPD)\ntime,{heading}", name=heading.strip('"'))
    reading = read(content, **options)
    assert (totals(reading), codes(reading)) == ([2000, 3000], set())


@pytest.mark.parametrize(
    ("heading", "target"),
    [
        ("AI-1 (%)", "n2o [ppmv]"),
        ("AI-1 (vol %)", "n2o [ppmv]"),
        ("N2O %", "n2o [ppmv]"),
        ("N2O-ppb", "n2o [ppmv]"),
        ("N2Oppb", "n2o [ppmv]"),
        ("AI-1 ppb", "n2o [ppmv]"),
        ("N2O_mg_Nm3", "n2o [ppmv]"),
        ("Gauze_Temp_F", "heat [degC]"),
        ("FI-1 (m3/d)", "flow [Nm3/h]"),
        ("流量万Nm3/h", "flow [Nm3/h]"),
        ("浓度mg/m3", "n2o [ppmv]"),
        ("Flow SCFM", "flow [Nm3/h]"),
        ("Flow x10 [Nm3/h]", "flow [Nm3/h]"),
        ("FI-1 (t)", "flow [Nm3/h]"),
    ],
)
def test_each_kind_of_parameter_is_held_to_the_files_unit(heading, target):
    assert question(hourly([1, 2], f"time,{heading}"), columns={heading: target}).option == "units"


def test_a_heading_of_ours_takes_its_unit_from_wherever_the_file_gives_it():
    assert totals(read(hourly(["2000 kg", "3000 kg"], "time,acid"))) == [2, 3]
    assert totals(read(hourly([2000, 3000], 'time,"acid, kg"'))) == [2, 3]
    assert totals(read(hourly(["0.1 vol%", "0.2 % vol"], "time,n2o"))) == [1000, 2000]
    assert '"ppt"' in refusal(hourly(["0.7,1"], "time,carbon_share,acid\n,ppt,t"))


@pytest.mark.parametrize("between", [" ", ","], ids=["in the cell", "beside it"])
def test_a_unit_that_changes_on_the_way_is_followed(between, small_chunks):
    cells = [f"100{between}ppm"] * 500 + [f"100000{between}ppb"]
    content = hourly(cells, "time,AI-1" + ",Unit" * (between == ","))
    mapped = {"AI-1": "n2o [ppmv]"}
    assert totals(read(content, columns=mapped)) == [100] * 501
    assert "row 502" in refusal(content, columns=mapped, units="mapping")
    assert "row 502" in refusal(content.replace("ppb", "ppt"), columns=mapped)


def test_the_first_column_may_be_the_one_that_gives_the_unit():
    units = ["kg"] * 5 + ["t"]
    rows = [f"{unit},2013-03-01 0{hour}:00,2000" for hour, unit in enumerate(units)]
    content, mapped = "\n".join(["Unit,time,FQ-2", *rows]), {"FQ-2": "acid [kg]"}
    assert totals(read(content, columns=mapped)) == [2] * 5 + [2000]
    assert 'row 7 ("2000 t")' in refusal(content, columns=mapped, units="mapping")


def test_one_odd_letter_after_a_number_is_not_taken_for_its_unit():
    assert 'row 3 ("890 F")' in refusal(hourly([880, "890 F", 885], "time,heat [degC]"))


def test_the_mapping_cannot_overrule_two_units_of_one_tag():
    content, options = acid("time,Tag,Value,Unit", ("FQ-2,2,t", "FQ-2,3000,kg"), "FQ-2")
    assert "both t and kg" in refusal(content, **options, units="mapping")


def test_ignoring_a_unit_column_does_not_silence_it():
    content = hourly(["2000,kg", "3000,kg"], "time,FQ-2,Unit")
    assert question(content, columns={"FQ-2": "acid [t]", "Unit": ""}).option == "units"


@pytest.mark.parametrize(
    ("heading", "target", "is_bare"),
    [
        ("FI-1 (m3/h)", "flow [Nm3/h]", True),
        ("FI-1 [m³/h]", "flow [Sm3/h]", True),
        ("AI-1 (mg/m3)", "n2o [mg/Nm3]", True),
        ("FI-1 (Nm3/h)", "flow [Nm3/h]", False),
        ("FI-1", "flow [Nm3/h]", False),
    ],
)
def test_bare_cubic_metres_are_not_taken_as_normal_ones_silently(heading, target, is_bare):
    reading = read(hourly([5, 6], f"time,{heading}"), columns={heading: target})
    assert codes(reading) == ({"volume_taken_as_normal"} if is_bare else set())


def test_unit_columns_that_stand_together_are_taken_in_order():
    content = hourly(["2000,5,kg,kNm3/h"] * 2, "time,FQ-2,FI-1,Unit 1,Unit 2")
    reading = read(content, columns={"FQ-2": "acid [t]", "FI-1": "flow [Nm3/h]"}, units="file")
    assert (totals(reading, "acid"), totals(reading, "flow")) == ([2, 2], [5000, 5000])
