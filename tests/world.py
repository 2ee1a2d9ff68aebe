"""Organisations, people and projects for tests, made through the same services as the pages."""

from dataclasses import dataclass
from datetime import date

from django.core.files.base import ContentFile
from django.test import Client
from django.utils import timezone

from accounts.models import Kind, Role, User
from accounts.services import accredit, add_member
from calculations.imports import begin_import, complete_import
from calculations.services import start_run
from cdmportal.demo import zipped
from design import examples
from design.snapshot import take
from jobs import services as jobs
from jobs.models import Job
from methodologies import catalogue
from monitoring.services.uploads import add_upload, receive
from projects.models import Project
from projects.services import create_project
from tests.support import EXAMPLES, EXPORTS
from verification import services as verification

PASSWORD = "a long test password"
CAST = {
    "editor": ("Plant", Kind.PROPONENT, Role.EDITOR),
    "viewer": ("Plant", Kind.PROPONENT, Role.VIEWER),
    "rival": ("Other plant", Kind.PROPONENT, Role.EDITOR),
    "verifier": ("Assurance", Kind.DOE, Role.VERIFIER),
    "reviewer": ("Assurance", Kind.DOE, Role.REVIEWER),
    "stranger": ("Other assurance", Kind.DOE, Role.VERIFIER),
    "validator": ("Validation", Kind.DOE, Role.VERIFIER),
    "officer": ("Registry", Kind.REGISTRY, Role.OFFICER),
}


def work():
    """Does what a worker would, until nothing is queued."""
    while job := Job.objects.filter(state=Job.State.QUEUED).order_by("created_at").first():
        jobs.run(job.pk)
        job.refresh_from_db()
        assert job.state != Job.State.CRASHED, job.title


def body(user):
    return user.seats[0].organisation


def client_of(user):
    client = Client()
    if user:
        client.force_login(user)
    return client


@dataclass
class World:
    editor: User
    viewer: User
    rival: User
    verifier: User
    reviewer: User
    stranger: User
    validator: User
    officer: User

    @classmethod
    def populate(cls):
        world = cls(
            **{
                name: add_member(
                    organisation=organisation,
                    kind=kind,
                    role=role,
                    email=f"{name}@example.org",
                    name=f"Test {name}",
                    password=PASSWORD,
                )
                for name, (organisation, kind, role) in CAST.items()
            }
        )
        for member in (world.verifier, world.stranger, world.validator):
            accredit(
                user=world.officer, doe=body(member), sectoral_scope=5, expires_on=date(2099, 1, 1)
            )
        return world

    @classmethod
    def find(cls):
        users = User.objects.in_bulk(field_name="email")
        return cls(**{name: users[f"{name}@example.org"] for name in CAST})

    def project(self):
        """An empty AM0051 project, crediting 2013 to 2019."""
        return create_project(
            user=self.editor,
            proponent=body(self.editor),
            name="Test plant",
            methodology=catalogue.find("AM0051", "02"),
            programme="cdm",
            timezone="Asia/Kolkata",
            crediting_start=date(2013, 1, 1),
            renewable=True,
        )

    def imported(self, folder=EXPORTS / "clean"):
        """The calculated monitoring period of a new project, made from a project folder."""
        period = self._import(folder)
        work()
        return period

    def design_example(self):
        return examples.read(EXAMPLES / "nitric-acid")

    def designed(self):
        """A period whose project has a complete design that has not been submitted."""
        period = self.imported()
        examples.fill_in(period.project, self.design_example(), editor=self.editor)
        return period

    def _import(self, folder, **options):
        archive = receive(ContentFile(zipped(folder), name="plant.zip"))
        pending = begin_import(user=self.editor, received=archive)
        work()
        pending.refresh_from_db()
        new_year = f"{pending.document['period']['start'][:4]}-01-01"
        return complete_import(
            user=self.editor,
            pending=pending,
            proponent=body(self.editor),
            crediting_start=date.fromisoformat(pending.document.get("crediting_start", new_year)),
            renewable=True,
            doe=body(self.verifier),
            **options,
        )

    def ready_to_submit(self, folder=EXPORTS / "clean", **options):
        """A period whose latest run may be submitted to the verifier's DOE.

        The project is marked as registered directly, which spares each test two PDFs.
        """
        period = self._import(folder, calculate=False, **options)
        project = period.project
        design = {key: take(project)[key] for key in ("document", "files")}
        project.crediting_periods.update(design_number=1, design=design)
        project.number = Project.objects.exclude(number=None).count() + 1
        project.design_state, project.proposal = "locked", "change"
        project.validator, project.host_country = body(self.validator), "IN"
        project.description, project.first_submitted_at = "A synthetic plant.", timezone.now()
        project.save()
        start_run(user=self.editor, period=period)
        work()
        return period

    def submitted(self, folder=EXPORTS / "clean"):
        return verification.submit(user=self.editor, run=self.ready_to_submit(folder).runs.last())

    def upload(self, period, content, name="readings.csv"):
        received = receive(ContentFile(content, name=name))
        upload, _ = add_upload(
            user=self.editor, project=period.project, received=received, period=period
        )
        work()
        upload.refresh_from_db()
        return upload
