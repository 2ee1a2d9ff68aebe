from functools import lru_cache
from typing import Any

from django.db import models
from django.db.models import Q
from django.urls import reverse

from accounts.fields import FileDigest, JSONField
from accounts.models import Entity, User
from calculations.trace import storage
from jobs.models import Job
from methodologies import catalogue
from methodologies.core.methodology import Methodology
from methodologies.core.result import Result
from monitoring.models import MonitoringPeriod, stored_source
from projects.files import read_stored
from projects.models import Project
from readers.source import Source


class RunQuerySet(models.QuerySet["Run"]):
    def visible_to(self, user: User) -> "RunQuerySet":
        submitted = Q(
            period__project__in=Project.objects.monitoring_visible_to(user), submitted=True
        )
        return self.filter(submitted | Q(period__project__in=Project.objects.owned_by(user)))


@lru_cache(maxsize=8)
def _traced(sha256: str) -> Result:
    return storage.load(read_stored(sha256))


class Run(Entity):
    """One calculation. Its inputs are copied in when it starts, and its outcome is written once."""

    period = models.ForeignKey(MonitoringPeriod, models.PROTECT, related_name="runs")
    number = models.PositiveIntegerField()
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    job = models.OneToOneField(Job, models.PROTECT, related_name="run")
    document = JSONField()  # project.toml without its files
    files = JSONField()  # each with its [[files]] entry, sha256, size, purpose, reason and account
    fingerprint = models.CharField(max_length=64)  # of those two, the engine and its tzdata
    design = models.PositiveIntegerField(null=True)  # the approved version used; none in a draft
    result = JSONField(null=True)  # the public result JSON
    trace = FileDigest(blank=True)  # a stored file
    figures = JSONField(default=dict)  # stored SVG files by name
    submitted = models.BooleanField(default=False)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["period", "number"], name="run_numbers")]

    def __str__(self) -> str:
        return f"Run {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def methodology(self) -> Methodology:
        return catalogue.find(self.document["methodology"], self.document["version"])

    @property
    def traced(self) -> Result:
        return _traced(self.trace)

    @property
    def summary(self) -> dict[str, Any]:
        """The result of a finished run."""
        if self.result is None:
            raise ValueError(f"{self} has no result.")
        return self.result

    @property
    def sources(self) -> list[Source]:
        return [stored_source(file["entry"], file["sha256"]) for file in self.files]


class Export(Entity):
    """A file that a worker makes from a run when someone first asks for it."""

    class Kind(models.TextChoices):
        WORKBOOK = "workbook"
        FOLDER = "folder", "Project folder"

    run = models.ForeignKey(Run, models.PROTECT, related_name="exports")
    kind = models.CharField(max_length=12, choices=Kind)
    job = models.OneToOneField(Job, models.PROTECT, related_name="export")
    sha256 = FileDigest(blank=True)


class FolderImport(Entity):
    """A zipped project folder, between its upload and the project that it becomes."""

    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    name = models.CharField(max_length=200)
    sha256 = FileDigest()
    job = models.OneToOneField(Job, models.PROTECT, related_name="folder_import")
    document = JSONField(null=True)
    files = JSONField(default=list)
    project = models.OneToOneField(Project, models.PROTECT, null=True, related_name="+")

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])
