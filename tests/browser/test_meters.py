"""A plant with two burners and weak acid starts from its own export, with no spreadsheet."""

import csv

from cdmportal.demo import zipped
from tests.support import EXPORTS

HEADINGS = (
    "Time,Gauze temperature (degC),Converter pressure (bar),NH3 burner A (kg/h),"
    "NH3 burner B (kg/h),Air ammonia ratio,N2O inlet (ppmv),N2O outlet (ppmv),Weak acid (t),"
    "Lab strength (%)"
)


def own_export(path):
    """The clean sample's week as its meters would show it, with an analysis every eight hours."""
    with (EXPORTS / "clean" / "hourly.csv").open() as file:
        _, *rows = csv.reader(file)
    lines = [HEADINGS]
    for hour, (time, heat, pressure, ammonia, ratio, before, after, acid) in enumerate(rows):
        strength = 57 + hour // 8 % 4 / 2
        burners = (ammonia and f"{float(ammonia) * 0.7598 * part:.3f}" for part in (0.52, 0.48))
        weak = acid and f"{float(acid) * 100 / strength:.5f}"
        analysis = "" if hour % 8 else f"{strength}"
        lines.append(
            ",".join((time, heat, pressure, *burners, ratio, before, after, weak, analysis))
        )
    path.write_text("\n".join(lines))
    return path


def start_without_readings(visitor, tmp_path):
    archive = tmp_path / "plant.zip"
    archive.write_bytes(zipped(EXPORTS / "clean"))
    visitor.sign_in("proponent2")
    visitor.follow("Import a project folder")
    visitor.fill({"Zipped project folder": archive})
    visitor.press("Upload")
    visitor.sees("What is still needed")
    visitor.fill({"First day": "2013-01-01"})
    visitor.press("Create project")
    visitor.sees("9,851 tCO₂e creditable")
    visitor.follow("Data and records")
    visitor.follow("hourly.csv")
    visitor.follow("Withdraw")
    visitor.fill({"Reason": "It was worked out in a spreadsheet."})
    visitor.press("Withdraw")


def test_weak_acid_and_two_burners_are_set_up_while_mapping_and_traced(visitor, tmp_path):
    start_without_readings(visitor, tmp_path)
    visitor.fill({"Files, as your": own_export(tmp_path / "plant.csv")})
    visitor.press("Upload")
    visitor.sees("If “NH3 burner B (kg/h)” is a parallel line")

    visitor.fill({f"Parameter in NH3 burner {burner}": "Ammonia flow" for burner in "AB"})
    visitor.press("Confirm and read")
    visitor.sees("2 columns hold this parameter", "meters-mapping-offer")
    visitor.press("Gas mass to normal volume")
    visitor.sees("(nh3_burner_a + nh3_burner_b) / ammonia_normal_density")
    visitor.press("Save")

    visitor.sees("Saved the formula for Ammonia flow")
    visitor.press("From a solution’s mass and strength")
    visitor.sees("If it is a laboratory value, say how long it holds", "meters-weak-acid")
    visitor.fill({"A laboratory value holds for": "8 h"})
    visitor.press("Preview")
    assert "no value" not in visitor.page.locator("#preview").inner_text()
    visitor.press("Save")
    visitor.sees("Saved the formula for Nitric acid")
    visitor.confirm_guesses()
    visitor.press("Confirm and read")
    visitor.sees("Run 2 ·")
    visitor.sees("9,851 tCO₂e creditable")
    result = visitor.page.url

    visitor.follow("Sample nitric acid plant")
    visitor.follow("Meters and formulas")
    visitor.sees("Hold for up to 8 h", "meters")
    visitor.follow("Edit Nitric acid")
    visitor.fill({"Formula": "weak_acid * lab_strenght"})
    visitor.press("Preview")
    visitor.sees('Did you mean "lab_strength"?', "meters-formula-error")
    assert visitor.page.locator("mark").inner_text() == "lab_strenght"

    visitor.page.goto(result)
    visitor.follow("9,851.1")
    visitor.follow("Nitric acid produced")
    visitor.follow("Nitric acid as measured")
    visitor.follow("2013-03-09 11:00")
    visitor.follow("Lab strength")
    visitor.sees("57.5")
    visitor.follow("plant.csv, row 10")  # the analysis of 08:00
    visitor.sees("2013-03-09 08:00")
