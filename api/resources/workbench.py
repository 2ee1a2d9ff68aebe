"""The DOE's working papers: site visits and samples."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.models import Role
from api.core.bodies import Body, body_of
from api.core.errors import fault
from api.core.operations import Call
from api.core.routes import Routes
from api.core.shown import Link, Named, Row, Shown, text
from methodologies.core.schema import Path
from verification import models
from verification.forms import DrawForm, TickForm, VisitForm
from verification.selectors import own_submission, submission_to_verify, visible_submission
from verification.services import workbench

at = Routes("Site visits, samples and the sandbox")
visits = at("submissions/<uuid:pk>/visits/", "api-site-visits")
samples = at("submissions/<uuid:pk>/samples/", "api-samples")


class SiteVisit(Row):
    doe = Named()
    team = Named(many=True)

    class Meta:
        model = models.SiteVisit
        fields = ("id", "period", "doe", "start", "end", "team", "interviewed", "activities")


class Drawn(Shown):
    title = text()
    time = text()
    value = serializers.FloatField(allow_null=True)
    unit = text()
    file = text()
    heading = text()
    first = serializers.IntegerField(help_text="Its first line in the file.")
    last = serializers.IntegerField()
    count = serializers.IntegerField()
    note = text("What a verifier must know to compare it with the file.", default="")


class SampledReading(Row):
    drawn = Drawn()

    class Meta:
        model = models.SampledReading
        fields = ("id", "drawn", "tick", "remark")


class Sample(Row):
    url = Link("api-sample")
    drawn_by = Named()
    readings = SampledReading(many=True)

    class Meta:
        model = models.Sample
        fields = ("id", "url", "submission", "seed", "population", "drawn_by", "readings")


class Tick(Body):
    id = serializers.IntegerField(help_text="Of the sampled reading.")
    tick = serializers.ChoiceField(models.SampledReading.Tick.values, allow_blank=True)
    remark = text(allow_blank=True, default="")


class Ticks(Body):
    readings = Tick(many=True, help_text="Those that are not listed stay as they are.")


@visits.get(lists=SiteVisit)
def list_site_visits(call: Call, pk: UUID) -> Any:
    """The site visits of a submission's period."""
    made = visible_submission(call.user, pk).period.site_visits
    return made.select_related("doe").prefetch_related("team")


@visits.post(takes=body_of(VisitForm, "NewSiteVisit"), gives=SiteVisit, status=(201,))
def record_site_visit(call: Call, pk: UUID) -> models.SiteVisit:
    """Record a site visit. The team is the ids of people at the DOE."""
    submission = submission_to_verify(call.user, pk)
    given = call.cleaned(VisitForm, submission)
    return workbench.record_site_visit(user=call.user, submission=submission, **given)


@samples.get(lists=Sample)
def list_samples(call: Call, pk: UUID) -> Any:
    """The samples that the DOE has drawn."""
    drawn = own_submission(call.user, pk).samples
    return drawn.select_related("drawn_by").prefetch_related("readings")


@samples.post(takes=body_of(DrawForm, "NewSample"), gives=Sample, status=(201,))
def draw_sample(call: Call, pk: UUID) -> models.Sample:
    """Draw readings to compare with the plant's source records. Every draw stays on record."""
    submission = own_submission(call.user, pk)
    submission.require_role(call.user, Role.VERIFIER)
    return workbench.draw_sample(user=call.user, submission=submission, **call.cleaned(DrawForm))


@at("samples/<uuid:pk>/", "api-sample").get(gives=Sample)
def get_sample(call: Call, pk: UUID) -> models.Sample:
    """One sample."""
    ours = models.Submission.objects.worked_on_by(call.user)
    return get_object_or_404(models.Sample, submission__in=ours, pk=pk)


@at("samples/<uuid:pk>/ticks/", "api-sample-ticks").post(takes=Ticks, gives=Sample)
def tick_sample(call: Call, pk: UUID) -> models.Sample:
    """Say which sampled readings agree with the source records."""
    sample = get_sample(call, pk)
    sample.submission.require_role(call.user, Role.VERIFIER)
    drawn, data = set(sample.readings.values_list("pk", flat=True)), {}
    paths: dict[str, Path] = {}
    for place, reading in enumerate(call.given["readings"]):
        if reading["id"] not in drawn:
            raise fault(("readings", place, "id"), "This sample has no such reading.")
        for part in ("tick", "remark"):
            name = f"{part}-{reading['id']}"
            data[name], paths[name] = reading[part], ("readings", place, part)
    ticks = call.form(TickForm, sample, data=data, paths=paths).ticks
    listed = {reading["id"]: ticks[reading["id"]] for reading in call.given["readings"]}
    workbench.tick_sample(user=call.user, sample=sample, ticks=listed)
    return sample
