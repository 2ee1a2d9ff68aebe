from cdmportal.demo import zipped
from tests.support import EXPORTS


def upload(visitor, path):
    visitor.follow("Data and records")
    visitor.fill({"Files, as your": path})
    visitor.press("Upload")


def test_an_export_is_mapped_once_and_a_correction_asks_before_it_replaces(visitor, tmp_path):
    archive = tmp_path / "plant.zip"
    archive.write_bytes(zipped(EXPORTS / "clean"))
    visitor.sign_in("proponent2")
    visitor.follow("Import a project folder")
    visitor.fill({"Zipped project folder": archive})
    visitor.press("Upload")
    visitor.sees("What is still needed", "import")
    visitor.fill({"First day": "2013-01-01"})
    visitor.press("Create project")
    visitor.sees("9,851 tCO₂e creditable", "result-week")

    export = EXPORTS / "historian-wide" / "export.csv"
    upload(visitor, export)
    visitor.sees("Confirm what each column holds", "mapping")
    visitor.fill(
        {
            "Parameter in TI-2101": "Oxidation temperature",
            "Parameter in PI-2104": "Oxidation pressure",
            "Parameter in FI-2010": "Ammonia flow",
            "Parameter in FFI-2012": "Ratio of air",
            "Parameter in AI-2150A": "after the primary",
            "Parameter in AI-2150B": "after the secondary",
            "Parameter in FQI-2400": "Nitric acid",
        }
    )
    visitor.press("Confirm and read")
    visitor.sees("This parameter is a guess", "mapping-unconfirmed")
    visitor.confirm_guesses()
    visitor.press("Confirm and read")
    visitor.sees("Run 2 ·")
    visitor.sees("9,851 tCO₂e creditable")

    upload(visitor, export)
    visitor.sees("Nothing changed")

    corrected = tmp_path / "corrected.csv"
    corrected.write_bytes(export.read_bytes().replace(b"1062.5,110.3", b"1062.5,210.3"))
    upload(visitor, corrected)
    visitor.sees("Should it replace those readings?", "conflict")
    visitor.fill({"Why are the new": "The first hour was mistyped."})
    visitor.press("Replace them")
    visitor.sees("Run 3 ·")
    visitor.sees("9,842 tCO₂e creditable")

    flagged = tmp_path / "flagged.csv"
    rows = (f"2013-03-16 {hour:02}:00,38.5,{flag}\n" for hour, flag in enumerate("NNNNNNNKC"))
    flagged.write_text("time,acid [t],Flag\n" + "".join(rows))
    upload(visitor, flagged)
    visitor.sees("Which flags mark a valid reading?", "question-flags")
    for flag in "NK":
        visitor.page.get_by_role("checkbox", name=f"Flag = {flag}").check()
    visitor.press("Read it this way")
    visitor.sees("9,842 tCO₂e creditable")
    visitor.follow("Data and records")
    visitor.follow("flagged.csv")
    visitor.sees("Flag = N; Flag = K", "upload-read")
    visitor.follow("All data and records")

    broken = tmp_path / "broken.csv"
    broken.write_bytes(export.read_bytes().replace(b"4.659", b"4.6x9"))
    upload(visitor, broken)
    visitor.sees("None of this file’s readings are in use", "refused")
    visitor.sees("row 6")
    visitor.follow("Sample nitric acid plant")
    visitor.follow("Audit trail")
    visitor.sees("The first hour was mistyped.", "audit")
