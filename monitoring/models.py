"""Records and uploads belong to the project, since campaigns and files span periods."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import partial
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import F, Q
from django.urls import reverse

from accounts.fields import FileDigest, JSONField
from accounts.models import Entity, User
from jobs.models import Job
from methodologies.core.errors import Refusal
from methodologies.core.notes import Notice, Weight
from methodologies.core.vintages import Span
from pages.templatetags.formats import day
from projects.files import open_stored
from projects.models import Project
from readers.errors import Ambiguous
from readers.options import FileOptions
from readers.source import Source


class PeriodQuerySet(models.QuerySet["MonitoringPeriod"]):
    def owned_by(self, user: User) -> "PeriodQuerySet":
        return self.filter(project__in=Project.objects.owned_by(user))

    def visible_to(self, user: User) -> "PeriodQuerySet":
        projects = Project.objects.monitoring_visible_to(user)
        submitted = Q(project__in=projects) & ~Q(state=State.DRAFT)
        return self.filter(submitted | Q(project__in=Project.objects.owned_by(user)))


class State(models.TextChoices):
    DRAFT = "draft"
    SUBMITTED = "submitted", "With the DOE"
    RETURNED = "returned"
    VERIFIED = "verified"
    REJECTED = "rejected", "Negative opinion"


class MonitoringPeriod(Entity):
    project = models.ForeignKey(Project, models.PROTECT, related_name="periods")
    start = models.DateField()
    end = models.DateField()
    state = models.CharField(max_length=12, choices=State, default=State.DRAFT)

    objects = PeriodQuerySet.as_manager()

    class Meta:
        ordering = ["start"]
        constraints = [
            models.CheckConstraint(condition=Q(start__lte=F("end")), name="period_order")
        ]

    def __str__(self) -> str:
        return f"{day(self.start)} to {day(self.end)}"

    def get_absolute_url(self) -> str:
        return reverse("period", args=[self.pk])

    @property
    def span(self) -> Span:
        return Span(self.start, self.end, self.project.timezone)

    @property
    def is_open(self) -> bool:
        return self.state not in (State.SUBMITTED, State.VERIFIED)

    def lock(self) -> None:
        project = self.project
        project.lock()
        self.refresh_from_db(fields=["start", "end", "state"])

    def require_open(self) -> None:
        if not self.is_open:
            raise Refusal("This monitoring period has been submitted, so it is frozen.")


class Record(Entity):
    """One entry of a list that the methodology marks as a record, such as a campaign."""

    project = models.ForeignKey(Project, models.PROTECT, related_name="records")
    key = models.CharField(max_length=60)
    data = JSONField()
    removed_at = models.DateTimeField(null=True)  # it is kept, but no longer used

    class Meta:
        ordering = ["created_at"]


class Upload(Entity):
    class State(models.TextChoices):
        READING = "reading", "Being read"
        MAPPING = "mapping", "Columns to confirm"
        QUESTION = "question", "Needs an answer"
        CONFLICT = "conflict", "Conflicts with stored readings"
        REFUSED = "refused", "Not accepted"
        READY = "ready", "In use"
        WITHDRAWN = "withdrawn"

    project = models.ForeignKey(Project, models.PROTECT, related_name="uploads")
    # The period to calculate once the file is read.
    period = models.ForeignKey(MonitoringPeriod, models.SET_NULL, null=True, related_name="+")
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    sha256 = FileDigest()
    size = models.BigIntegerField()
    purpose = models.CharField(max_length=200, blank=True)  # the setting that names it, if any
    options = JSONField(default=dict)  # a [[files]] entry without its path
    confirmed = models.BooleanField(default=False)  # the mapping needs no further look
    state = models.CharField(max_length=12, choices=State, default=State.READING)
    job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="upload")
    preview = JSONField(default=dict)
    problems = JSONField(default=list)
    notices = JSONField(default=list)  # the problems again, as `Notice.as_json` gives them
    question = JSONField(default=dict)  # an ambiguity's option and choices, or a conflict's files
    reason = models.TextField(blank=True)  # why it replaces readings, or was withdrawn
    account = JSONField(default=dict)
    coverage = JSONField(default=dict)  # by column: [start, end] pairs in Unix seconds
    first = models.DateTimeField(null=True)
    last = models.DateTimeField(null=True)

    class Meta:
        ordering = ["created_at", "name"]
        constraints = [
            models.UniqueConstraint(fields=["project", "name"], name="one_file_per_name")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    @property
    def dates(self) -> str:
        """The local days that its readings cover."""
        if self.first is None or self.last is None:
            return ""
        zone = ZoneInfo(self.project.timezone)
        last = max(self.first, self.last - timedelta(microseconds=1))
        return f"{day(self.first.astimezone(zone))} to {day(last.astimezone(zone))}"

    def get_state_display(self) -> str:  # type: ignore[no-redef]  # in place of Django's
        if self.state == self.State.READING and self.needs_attention:
            return "Reading failed"
        if self.is_unreadable:
            return str(self.State.QUESTION.label) if self.asks else "Can no longer be read"
        return str(self.State(self.state).label)

    @property
    def is_from_before(self) -> bool:
        """It was read by a release that recorded no units, and asked about less."""
        return bool(self.account) and "units" not in self.account

    @property
    def is_unreadable(self) -> bool:
        """An earlier release took it, and this one does not. It stays in use, and stops runs."""
        return self.state == self.State.READY and bool(self.problems)

    @property
    def asks(self) -> bool:
        return self.state in (self.State.QUESTION, self.State.READY) and "option" in self.question

    @property
    def needs_attention(self) -> bool:
        if self.state == self.State.READING:
            return self.job is not None and not self.job.is_pending
        return self.is_unreadable or self.state not in (self.State.READY, self.State.WITHDRAWN)

    @property
    def is_questioned(self) -> bool:
        """Whether reading it found values that are probably wrong (R6)."""
        found = self.account.get("warnings", ()) if self.state == self.State.READY else ()
        return any(notice["weight"] == Weight.ANSWER for notice in found)

    @property
    def counters(self) -> dict[str, tuple[int, int]]:
        """By column, the times of a counter's first and last reading in Unix seconds (R62)."""
        found = self.account.get("counters", {}).items()
        return {n: (ends["first"][0] // 10**9, ends["last"][0] // 10**9) for n, ends in found}

    def report(self, notices: Sequence[Notice]) -> None:
        self.problems = [notice.message for notice in notices]
        self.notices = [notice.as_json() for notice in notices]

    def ask(self, doubt: Ambiguous) -> None:
        self.problems = [doubt.question]
        self.question = {"option": doubt.option, "choices": doubt.choices}

    def reaches(self, period: MonitoringPeriod) -> bool:
        """Whether it holds monitored readings of those dates."""
        if self.purpose or self.first is None or self.last is None:
            return False
        return self.begins_by(period.span.closes) and self.last > period.span.opens

    def begins_by(self, end: datetime) -> bool:
        """A counter's reading at the very end closes the last interval before it (R62)."""
        closes_one = any(first == end.timestamp() for first, _ in self.counters.values())
        return closes_one or bool(self.first and self.first < end)

    def entry(self, among: "list[Upload]") -> dict:
        """Its ``[[files]]`` entry in a calculation with those files."""
        names = {upload.name for upload in among}
        entry = {"path": self.name, **self.options}
        replaces = [name for name in entry.pop("replaces", []) if name in names]
        return entry | ({"replaces": replaces} if replaces else {})

    def frozen(self, among: "list[Upload]") -> dict:
        """What a run or a design version keeps of it."""
        return {
            "entry": self.entry(among),
            "sha256": self.sha256,
            "size": self.size,
            "purpose": self.purpose,
            "reason": self.reason,
        }


def stored_source(entry: dict, sha256: str) -> Source:
    return Source(FileOptions.model_validate(entry), partial(open_stored, sha256), sha256)
