import secrets
from datetime import datetime, time, timedelta
from typing import Any

from django import forms

from accounts.models import User
from calculations.models import Run
from findings.forms import ClockField, EvidenceField
from methodologies.core.cross_checks import Comparison
from methodologies.core.errors import Refusal
from methodologies.core.units import conversion
from pages.forms import DayField, Form, text_area
from pages.schema_form.display import in_words
from pages.templatetags.formats import unit
from signing.forms import PasswordForm
from verification.models import Sample, SampledReading, Submission
from verification.sandbox import ReadingChange, changeable_columns, changeable_settings, settings_of
from verification.services.workbench import LARGEST_SAMPLE


class SubmitForm(PasswordForm):
    implementation = text_area(
        "How the plant ran",
        required=False,
        help_text="For the monitoring report: overhauls, outages, changes of equipment, and why "
        "the result differs from the estimate.",
    )
    note = text_area(
        "Note to the verifier",
        required=False,
        help_text="Explain the checks above, and on a resubmission say what you changed.",
    )


class TotalForm(Form):
    value = forms.FloatField(label="Total for the monitoring period", min_value=0, max_value=1e15)
    unit = forms.CharField(label="Unit", max_length=20)
    source = forms.CharField(label="Where it comes from", max_length=300)
    evidence = EvidenceField(label="Evidence", help_text="It becomes part of the audit package.")

    def __init__(self, comparison: Comparison, *args: Any) -> None:
        super().__init__(*args, initial={"unit": comparison.unit})
        self.wanted = comparison.unit
        self.fields["unit"].help_text = f"Any that converts to {unit(comparison.unit)}."

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if "value" in given and "unit" in given:
            try:
                given["value"] *= conversion(given.pop("unit"), self.wanted).scale
            except Refusal as refusal:
                self.add_error("unit", str(refusal))
        return given


class ReturnForm(Form):
    reason = text_area("What must the proponent correct or explain?")


class AssessForm(Form):
    text = text_area(
        "Your assessment",
        help_text="What you examined, and what you conclude. It is printed in the report.",
    )


class VisitForm(Form):
    start = DayField(label="First day")
    end = DayField(label="Last day")
    team = forms.ModelMultipleChoiceField(
        User.objects.none(),
        label="Who went",
        help_text="None of them can do the technical review.",
        widget=forms.CheckboxSelectMultiple,
    )
    interviewed = text_area("People interviewed", required=False)
    activities = text_area("What was inspected")

    def __init__(self, submission: Submission, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        members = User.objects.filter(memberships__organisation=submission.doe).order_by("name")
        self.fields["team"].queryset = members  # type: ignore[attr-defined]


class DrawForm(Form):
    size = forms.IntegerField(label="Readings", min_value=1, max_value=LARGEST_SAMPLE, initial=30)
    seed = forms.CharField(
        label="Seed",
        max_length=60,
        initial=lambda: secrets.token_hex(4),
        help_text="The same seed draws the same readings again.",
    )


class TickForm(Form):
    def __init__(self, sample: Sample, *args: Any) -> None:
        super().__init__(*args)
        self.readings = list(sample.readings.all())
        choices = [("", "Not yet"), *SampledReading.Tick.choices]
        for reading in self.readings:
            about = f"{reading.drawn['title']}, {reading.drawn['time']}"
            self.fields[f"tick-{reading.pk}"] = forms.ChoiceField(
                choices=choices,
                required=False,
                initial=reading.tick,
                widget=forms.Select(attrs={"aria-label": f"Source record: {about}"}),
            )
            self.fields[f"remark-{reading.pk}"] = forms.CharField(
                max_length=300,
                required=False,
                initial=reading.remark,
                widget=forms.TextInput(attrs={"aria-label": f"Remark: {about}"}),
            )

    @property
    def rows(self) -> list[tuple[SampledReading, forms.BoundField, forms.BoundField]]:
        return [(r, self[f"tick-{r.pk}"], self[f"remark-{r.pk}"]) for r in self.readings]

    @property
    def ticks(self) -> dict[int, tuple[str, str]]:
        given = self.cleaned_data
        return {r.pk: (given[f"tick-{r.pk}"], given[f"remark-{r.pk}"]) for r in self.readings}


class SettingTrialForm(Form):
    prefix = "setting"
    key = forms.ChoiceField(label="Parameter or record")
    value = forms.CharField(
        label="Other value", max_length=100, help_text="With its unit: 300000 t, 3 %, 2013-03-01."
    )

    def __init__(self, run: Run, *args: Any) -> None:
        super().__init__(*args)
        self.fields["key"].choices = [  # type: ignore[attr-defined]
            (key, f"{key}: {in_words(node, value)}")
            for key, (_, node, value) in changeable_settings(run).items()
        ]


class ReadingTrialForm(Form):
    prefix = "reading"
    column = forms.ChoiceField(label="Column")
    start = ClockField(label="From")
    end = ClockField(label="Until")
    percent = forms.FloatField(
        label="Change in per cent", required=False, min_value=-100, max_value=1e6
    )
    value = forms.CharField(
        label="Or a value for each reading",
        required=False,
        max_length=100,
        help_text="With its unit.",
    )

    def __init__(self, run: Run, *args: Any) -> None:
        settings = settings_of(run)
        start, end = (
            datetime.combine(d, time()) for d in (settings.period.start, settings.period.end)
        )
        super().__init__(*args, initial={"start": start, "end": end + timedelta(days=1)})
        self.fields["column"].choices = list(changeable_columns(run).items())  # type: ignore[attr-defined]

    @property
    def change(self) -> ReadingChange:
        given = self.cleaned_data
        start, end = given["start"].isoformat(), given["end"].isoformat()
        return ReadingChange(given["column"], start, end, given["value"], given["percent"] or 0)


class OpinionForm(Form):
    positive = forms.TypedChoiceField(
        label="Opinion",
        choices=[
            ("yes", "Positive: certify the amounts below"),
            ("no", "Negative: certify nothing"),
        ],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    means = text_area(
        "Means of verification",
        help_text="Documents reviewed, interviews, recalculations. The report adds the checks, "
        "samples, site visits and findings by itself.",
    )
    statement = text_area(
        "Basis of the opinion",
        help_text="What you conclude, and the reason for any amount below the calculated one. "
        "It is published if the registry approves the issuance.",
    )

    def __init__(self, submission: Submission, *args: Any) -> None:
        initial: dict[str, Any] = dict(submission.calculated)
        if last := submission.opinions.last():
            initial |= last.certified | {"means": last.means, "statement": last.statement}
            initial["positive"] = "yes" if last.positive else "no"
        super().__init__(*args, initial=initial)
        self.years = list(submission.calculated)
        for year, calculated in submission.calculated.items():
            self.fields[year] = forms.IntegerField(
                label=f"Certified for {year}, tCO₂e",
                help_text=f"Calculated: {calculated:,} tCO₂e.",
                required=False,
            )
        self.order_fields(["positive", *self.years])

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        amounts = {year: given.pop(year, None) for year in self.years}
        given["certified"] = {year: n for year, n in amounts.items() if n is not None}
        return given


class ReviewForm(Form):
    approve = forms.TypedChoiceField(
        label="Outcome",
        choices=[("yes", "Approve it for signing"), ("no", "Send it back to the lead verifier")],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect,
    )
    comment = text_area(
        "Your review", help_text="What you checked, and any objection. It is printed in the report."
    )


class WithdrawForm(PasswordForm):
    reason = text_area("Reason", help_text="Anyone who checks the report will read it.")
