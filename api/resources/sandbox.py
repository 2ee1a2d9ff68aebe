"""The submitted run, calculated again with one thing changed."""

from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404
from rest_framework import serializers

from accounts.models import Role
from api.core.bodies import body_of
from api.core.operations import Call
from api.core.routes import Routes
from api.core.shown import Link, Named, OwnJob, Row, Shown, table, texts
from api.resources.results import Result
from verification import models
from verification.forms import ReadingTrialForm, SettingTrialForm
from verification.sandbox import SettingChange, changeable_columns, changeable_settings
from verification.selectors import own_submission
from verification.services import workbench

at = Routes("Site visits, samples and the sandbox")
_TRIALS = "submissions/<uuid:pk>/trials"


class Trial(Row):
    """It can never be claimed."""

    url = Link("api-trial")
    started_by = Named()
    job = OwnJob()
    result = Result(allow_null=True)

    class Meta:
        model = models.Trial
        fields = ("id", "url", "submission", "created_at", "started_by", "words", "job", "result")


class Changeable(Shown):
    settings = table("By key, with the submitted value.", child=serializers.JSONField())
    columns = texts("What the files supply: meters stand in place of what they give.")


def _for_trial(call: Call, pk: UUID) -> models.Submission:
    submission = own_submission(call.user, pk)
    submission.require_role(call.user, Role.VERIFIER, Role.REVIEWER)
    return submission


@at("submissions/<uuid:pk>/sandbox/", "api-sandbox").get(gives=Changeable)
def get_sandbox(call: Call, pk: UUID) -> dict[str, Any]:
    """What a trial can change."""
    run = own_submission(call.user, pk).run
    return {
        "settings": {key: value for key, (_, _, value) in changeable_settings(run).items()},
        "columns": list(changeable_columns(run)),
    }


@at(f"{_TRIALS}/", "api-trials").get(lists=Trial)
def list_trials(call: Call, pk: UUID) -> Any:
    """The DOE's trials, the latest first."""
    return own_submission(call.user, pk).trials.select_related("job", "started_by")


@at(f"{_TRIALS}/setting/", "api-trial-setting").post(
    takes=body_of(SettingTrialForm, "SettingTrial"), gives=Trial, status=(202,)
)
def try_setting(call: Call, pk: UUID) -> models.Trial:
    """Calculate with another value for one parameter or record."""
    submission = _for_trial(call, pk)
    change = SettingChange(**call.cleaned(SettingTrialForm, submission.run))
    return workbench.start_trial(user=call.user, submission=submission, change=change)


@at(f"{_TRIALS}/readings/", "api-trial-readings").post(
    takes=body_of(ReadingTrialForm, "ReadingTrial"), gives=Trial, status=(202,)
)
def try_readings(call: Call, pk: UUID) -> models.Trial:
    """Calculate with other readings in one column, for a time."""
    submission = _for_trial(call, pk)
    change = call.form(ReadingTrialForm, submission.run).change
    return workbench.start_trial(user=call.user, submission=submission, change=change)


@at("trials/<uuid:pk>/", "api-trial").get(gives=Trial)
def get_trial(call: Call, pk: UUID) -> models.Trial:
    """One trial."""
    ours = models.Submission.objects.worked_on_by(call.user)
    return get_object_or_404(models.Trial, submission__in=ours, pk=pk)
