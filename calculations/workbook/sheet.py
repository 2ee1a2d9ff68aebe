"""Writing cells. Text is always written as text, so nothing that a user typed can calculate."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from methodologies.core.expression import Quantity

_LINE_HEIGHT = 15
_TALLEST_ROW = 400
_RULED = {"border": 1, "border_color": "#D0D5DB"}
_INDENTED = {"align": "left", "indent": 1}
_HEADING = {"bold": True, "font_color": "white", "bg_color": "#17324D", "text_wrap": True}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#17324D"},
    "section": {"bold": True, "font_size": 12, "font_color": "#17324D"},
    "hint": {"font_color": "#4A5560"},
    "plain": {},
    "beside": _INDENTED,
    "heading": {**_HEADING, **_INDENTED},
    "over_numbers": {**_HEADING, "align": "right"},
    "subheading": {"bg_color": "#E8ECF1", "text_wrap": True, **_RULED, **_INDENTED},
    "text": {"text_wrap": True, **_RULED, **_INDENTED},
    "line": {**_RULED, **_INDENTED},
    "input": {"font_color": "#0000C0", "bg_color": "#FFF9DB", **_RULED},
    "constant": {"font_color": "#0000C0", "bg_color": "#E3F0FA", **_RULED},
    "screening": {"font_color": "#0000C0", "bg_color": "#FFD9B3", "italic": True, **_RULED},
    "formula": _RULED,
    "total": {"bold": True, **_RULED, "top": 2, "top_color": "#17324D"},
    "reported": {"font_color": "#4A5560", "bg_color": "#F0F0F0", **_RULED},
}
_STYLE_OF_KIND = {"setting": "input", "reading": "input"}
KIND_WORDS = {
    "setting": "Fixed parameter",
    "constant": "Constant",
    "reading": "Reading",
    "screening": "Screening decision",
    "equation": "Formula",
}


class Styles:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[str, str], Any] = {}

    def __call__(self, name: str, digits: str = "General") -> Any:
        if (name, digits) not in self._formats:
            options = {"valign": "top", "num_format": digits, **_STYLES[name]}
            self._formats[name, digits] = self._book.add_format(options)
        return self._formats[name, digits]

    def of(self, quantity: Quantity) -> Any:
        """An input shows whatever is typed into it; a formula, digits that suit its size."""
        name = _STYLE_OF_KIND.get(quantity.kind, quantity.kind)
        return self(name) if quantity.definition is None else self.of_formula(quantity)

    def of_formula(self, quantity: Quantity) -> Any:
        return self("formula", _digits(quantity))


def _digits(quantity: Quantity) -> str:
    values = np.atleast_1d(quantity.value)
    if values.dtype.kind != "f":
        return "General"
    largest = np.abs(values[np.isfinite(values)]).max(initial=0)
    if getattr(quantity.definition, "operator", "") in ("floor", "ceiling"):
        return "#,##0"
    if largest >= 100:
        return "#,##0.00"
    return "0.00000E+00" if 0 < largest < 0.01 else "#,##0.000000"


def is_missing(value: object) -> bool:
    return isinstance(value, float) and not math.isfinite(value)


def native(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


class Sheet:
    """Rows must be written from the top down: each is flushed when the next begins."""

    def __init__(self, worksheet: Any, styles: Styles) -> None:
        self.worksheet, self.styles = worksheet, styles
        self._widths: Sequence[float] = ()
        worksheet.hide_gridlines(2)
        worksheet.set_landscape()
        worksheet.set_paper(9)
        worksheet.set_footer("&L&A&RPage &P of &N")

    def set_widths(self, widths: Sequence[float], *, one_page_wide: bool = True) -> None:
        self._widths = widths
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width)
        if one_page_wide:
            self.worksheet.fit_to_pages(1, 0)

    def text(self, row: int, column: int, text: str, style: str = "plain") -> None:
        self.value(row, column, text, self.styles(style))

    def line(self, row: int, texts: Sequence[str | None], style: str = "text") -> None:
        """A row of wrapped text, tall enough to show it. None leaves a cell to the caller."""
        cells = [(column, text) for column, text in enumerate(texts) if text is not None]
        lines = max(
            sum(math.ceil(len(part) / (self._widths[column] - 2)) or 1 for part in text.split("\n"))
            for column, text in cells
        )
        self.worksheet.set_row(row, min(lines * _LINE_HEIGHT + 1, _TALLEST_ROW))
        for column, text in cells:
            self.text(row, column, text, style)

    def value(self, row: int, column: int, value: Any, look: Any, formula: str = "") -> None:
        """A missing value leaves its cell empty, which sums and means skip."""
        if is_missing(value) or (value == "" and not formula):
            self.worksheet.write_blank(row, column, None, look)
        elif formula:
            self.worksheet.write_formula(row, column, formula, look, value)
        elif isinstance(value, str):
            self.worksheet.write_string(row, column, value, look)
        elif isinstance(value, bool):
            self.worksheet.write_boolean(row, column, value, look)
        else:
            self.worksheet.write_number(row, column, value, look)

    def title(self, title: str) -> None:
        self.worksheet.set_row(0, 24)
        self.text(0, 0, title, "title")

    def top(self, title: str, hint: str) -> None:
        self.title(title)
        self.worksheet.set_row(1, 22)
        self.text(1, 0, hint, "hint")

    def keep_headings(self, first_row: int, last_row: int, *, columns: int) -> None:
        """Headings stay in view above ``first_row``, with a filter on each column."""
        self.worksheet.freeze_panes(first_row, 1)
        self.worksheet.repeat_rows(first_row - 1)
        self.worksheet.autofilter(first_row - 1, 0, max(last_row, first_row), columns - 1)
