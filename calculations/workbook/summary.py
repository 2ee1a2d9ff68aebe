"""The first sheet: the totals, their check against the engine, and how to read the rest."""

from xlsxwriter.utility import xl_rowcol_to_cell

from calculations.workbook.layout import EQUATIONS, INPUTS, NOTES, SUMMARY, Layout
from calculations.workbook.sheet import Sheet, native
from methodologies.core.expression import Quantity
from methodologies.core.result import TOTALS, Result

_FIGURES = (*TOTALS, "creditable")
_LEGEND = (
    ("input", "Input", "A reading in its file's unit, or a fixed parameter in the unit shown."),
    ("constant", "Constant", "Fixed by the methodology, a tool, the IPCC or the calendar."),
    (
        "screening",
        "Screening decision",
        "Decided by the engine, such as a status or a filled value. It does not follow the inputs.",
    ),
    ("formula", "Formula", "Recalculates. An empty cell has no value, which is not the same as 0."),
    ("reported", "Reported", "The engine's figure, for comparison. It does not recalculate."),
)


def write(sheet: Sheet, result: Result, layout: Layout) -> dict[str, str]:
    """Returns the cell of each of the period's totals."""
    first, last = result.vintages[0], result.vintages[-1]
    sheet.set_widths((30, *[18] * len(_FIGURES)))
    sheet.title(result.name)
    sheet.text(1, 0, f"{result.methodology} version {result.version}, {first.start} to {last.end}")
    sheet.text(2, 0, f"Calculated by engine {result.engine}. Emissions are in tCO2e.", "hint")
    totals_row = _write_totals(sheet, 4, result, layout)
    row = _write_pieces(sheet, totals_row + 4, result, layout)
    row = _write_deductions(sheet, row, result)
    _write_guide(sheet, row, result, layout)
    return {
        name: xl_rowcol_to_cell(totals_row, column, row_abs=True, col_abs=True)
        for column, name in enumerate(_FIGURES, 1)
    }


def _digits(name: str) -> str:
    return "#,##0" if name == "creditable" else "#,##0.000"


def _write_totals(sheet: Sheet, top: int, result: Result, layout: Layout) -> int:
    sheet.text(top, 0, "Vintage", "heading")
    sheet.line(top, (None, *(name.capitalize() for name in _FIGURES)), "over_numbers")
    for row, vintage in enumerate(result.vintages, top + 1):
        sheet.text(row, 0, f"{vintage.start} to {vintage.end}", "line")
        for column, name in enumerate(_FIGURES, 1):
            quantity, look = getattr(vintage, name), sheet.styles("formula", _digits(name))
            formula = f"={layout[quantity].cell(SUMMARY)}"
            sheet.value(row, column, native(quantity.value), look, formula)

    at = top + len(result.vintages) + 1
    lines = (
        ("Monitoring period", "total", "=SUM({0}{first}:{0}{last})", True),
        ("The engine's result", "reported", "", True),
        ("Difference", "formula", "=ROUND({0}{total}-{0}{engine},6)", False),
    )
    numbers = {"first": top + 2, "last": at, "total": at + 1, "engine": at + 2}
    for row, (label, style, formula, is_sum) in enumerate(lines, at):
        sheet.text(row, 0, label, style)
        for column, name in enumerate(_FIGURES, 1):
            tonnes = float(sum(getattr(vintage, name).value for vintage in result.vintages))
            sheet.value(
                row,
                column,
                tonnes if is_sum else 0,
                sheet.styles(style, _digits(name)),
                formula.format("ABCDEF"[column], **numbers),
            )
    return at


def _write_pieces(sheet: Sheet, top: int, result: Result, layout: Layout) -> int:
    if not result.is_cut:
        return top
    sheet.text(top, 0, "How the crediting year adds up", "section")
    hint = "Each stretch earns the year's reductions to its last day, less those of earlier days."
    sheet.text(top + 1, 0, hint, "hint")
    sheet.text(top + 2, 0, "Days", "heading")
    headings = ("Year counted from", "Year to date", "Less brought forward", "Earned")
    sheet.line(top + 2, (None, *headings), "over_numbers")
    look = sheet.styles("formula", _digits(""))
    for row, piece in enumerate(result.pieces, top + 3):
        sheet.text(row, 0, f"{piece.start} to {piece.end}", "line")
        sheet.text(row, 1, str(piece.counted_from), "line")
        for column, term in enumerate((piece.to_date, piece.brought_forward), 2):
            formula = "" if term is None else f"={layout[term].cell(SUMMARY)}"
            sheet.value(row, column, 0 if term is None else native(term.value), look, formula)
        sheet.value(row, 4, float(piece.earned), look, f"=C{row + 1}-D{row + 1}")
    return top + len(result.pieces) + 4


def _write_deductions(sheet: Sheet, row: int, result: Result) -> int:
    steps = [(v.year, step) for v in result.vintages for step in v.deductions if step.tonnes]
    if not steps:
        return row
    sheet.text(row, 0, "What each deduction cost (already in the figures above)", "section")
    for at, (year, step) in enumerate(steps, row + 1):
        sheet.value(at, 0, float(step.tonnes), sheet.styles("reported", "#,##0.000"))
        sheet.text(at, 1, f"{year}: {step.title}", "beside")
    return row + len(steps) + 2


def _about(columns: list[Quantity]) -> str:
    if any(column.origins for column in columns):
        return "each with the rows of the files that it was read from"
    return "for the crediting year up to that day. It takes its readings from another sheet"


def _write_guide(sheet: Sheet, row: int, result: Result, layout: Layout) -> None:
    sheets = (
        (INPUTS, "Fixed parameters and constants, each with its source."),
        (EQUATIONS, "Every equation that gives a single number, with its number in the text."),
        *(
            (name, f"{len(table):,} rows, {_about(layout.columns[table])}.")
            for table, name in layout.sheets.items()
        ),
        (NOTES, f"Warnings ({len(result.warnings)}), and how unclear parts of the text were read."),
    )
    for title, entries in (
        ("Cells", _LEGEND),
        ("Sheets", [("line", name, words) for name, words in sheets]),
    ):
        sheet.text(row, 0, title, "section")
        for at, (style, name, words) in enumerate(entries, row + 1):
            sheet.text(at, 0, name, style)
            sheet.text(at, 1, words, "beside")
        row += len(entries) + 2
