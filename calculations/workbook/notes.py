"""The last sheet: warnings, the rules of interpretation, and the formulas of parameters."""

from calculations.workbook.formulas import in_symbols
from calculations.workbook.sheet import Sheet
from methodologies.core.notes import ranked
from methodologies.core.result import Result
from methodologies.meters.workings import RULE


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
    top += len(result.rules) + 2
    own = (q for q in result.quantities if RULE in q.rules and q.definition is not None)
    derived = dict.fromkeys((q.title, q.symbol, q.scope, in_symbols(q)) for q in own)
    if derived:
        sheet.line(top, ("Parameter that is worked out", "Its formula in symbols"), "heading")
    for row, (title, symbol, scope, formula) in enumerate(derived, top + 1):
        sheet.line(row, (f"{title} ({scope})" if scope else title, f"{symbol} = {formula}"))
