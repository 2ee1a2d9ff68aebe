"""What the trace's operations take and give."""

from typing import Any

from rest_framework import serializers

from api.core.bodies import Body
from api.core.shown import Shown, text, texts
from api.resources.results import Rule


def _whole(about: str = "", **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(help_text=about or None, **options)


def _value() -> serializers.JSONField:
    about = "A number, a truth value or a word. Null if it is missing, or for a whole column."
    return serializers.JSONField(allow_null=True, help_text=about)


class TraceNode(Shown):
    place = _whole("Its address in this run's trace.")
    symbol = text()
    title = text()
    scope = text("Tells namesakes apart: a vintage, a campaign, a fuel.")
    kind = serializers.ChoiceField(["equation", "setting", "constant", "reading", "screening"])
    number = text("The equation's number in the methodology.")
    unit = text()
    value = _value()
    length = _whole("Its rows, if it is a column.", allow_null=True)
    row = _whole("The row that the value is of.", allow_null=True)


class InFile(Shown):
    """A reading in the unit of its file. Null where that is the engine's, or the row was filled."""

    value = serializers.FloatField()
    unit = text()


class Operand(TraceNode):
    source = text("As in a step. For a meter, it is the name that formulas use.")
    rows = serializers.ListField(
        child=_whole(), allow_null=True, help_text="The first row used, and the one after the last."
    )


class SourceLines(Shown):
    file = text()
    file_number = _whole()
    heading = text()
    first = _whole()
    last = _whole()
    count = _whole("Readings.")
    counter = serializers.BooleanField(
        help_text="The amount is what a counter rose by from the first line to the last. Where "
        "they are one line, it rose from its last reading in the file before."
    )


class TraceStep(TraceNode):
    label = text("The row's time.")
    remark = text()
    source = text("A setting's key, a column's name, a constant's reference or a decision's rule.")
    formula = text("The project's own formula for a derived parameter, as it was written.")
    in_file = InFile(allow_null=True)
    cited = text("Where the project says that a setting comes from.")
    equations = texts("As MathML: in symbols, then with the values.")
    operands = Operand(many=True)
    lines = SourceLines(many=True, help_text="Where a reading is in the original files.")
    rules = Rule(many=True)


class TraceRow(Shown):
    row = _whole()
    label = text()
    value = _value()
    in_file = InFile(allow_null=True)
    status = text("Its code in the run's calendar, if there is one.")
    remark = text()


class Cell(Shown):
    value = _value()
    unit = text()
    place = _whole("In the trace; null for plain words.", allow_null=True)


class Annex(Shown):
    title = text()
    headings = texts()
    rows = serializers.ListField(child=Cell(many=True))


class FileLine(Shown):
    line = _whole()
    cells = texts()


class Excerpt(Shown):
    headings = texts()
    lines = FileLine(many=True)
    next = _whole("The first line that did not fit.", allow_null=True)


class WhichNodes(Body):
    symbol = text("Start from CER, the creditable tonnes of a vintage.", required=False)
    kind = text(required=False)


class WhichRow(Body):
    row = _whole("For a column: one of its rows, counted from 0.", min_value=0, required=False)


class WhichRows(Body):
    status = text("A code of the run's calendar.", required=False)


class WhichLines(Body):
    first = _whole(min_value=1, max_value=2**31)
    last = _whole(min_value=1, max_value=2**31)
