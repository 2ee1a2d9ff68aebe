"""The last sheet: the result's warnings, and the rules of interpretation that touched it."""

from calculations.workbook.sheet import Sheet
from methodologies.core.notes import ranked
from methodologies.core.result import Result


def write(sheet: Sheet, result: Result) -> None:
    sheet.set_widths((40, 110, 18, 12, 28))
    sheet.top("Notes", "As the engine reported them. They do not change when an input does.")
    sheet.line(3, ("Warning", "What it says", "tCO2e at stake", "Weight", "Code"), "heading")
    in_order = (notice for group in ranked(result.warnings) for notice in group.notices)
    for row, notice in enumerate(in_order, 4):
        sheet.line(row, (notice.title, notice.text, None, str(notice.weight), notice.code))
        tonnes = "" if notice.tonnes is None else float(notice.tonnes)
        sheet.value(row, 2, tonnes, sheet.styles("reported", "#,##0.0"))
    if not result.warnings:
        sheet.text(4, 0, "There are none.")
    top = 5 + max(len(result.warnings), 1)
    sheet.line(top, ("Rule of interpretation", "What it says"), "heading")
    for row, rule in enumerate(result.rules, top + 1):
        sheet.line(row, (f"{rule.code} {rule.title}", rule.text))
