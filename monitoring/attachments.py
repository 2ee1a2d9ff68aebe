"""A settings form within a project: its files, and what was typed but not saved."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.core import signing
from django.db import transaction
from django.utils import timezone

from accounts.requests import SignedIn
from methodologies.core.errors import Refusal
from methodologies.core.fields import ColumnName, EvidenceName
from methodologies.core.schema import Node
from monitoring.approved import designs_of
from monitoring.selectors import (
    column_title,
    declared_in,
    measured_columns,
    purpose_of,
    require_stored,
)
from monitoring.services.uploads import Received, add_upload, receive
from pages.schema_form.form import ROOT, SchemaForm
from pages.schema_form.inputs import Flat, Input, build, flatten
from projects.evidence import add_evidence
from projects.models import Project


class FormWithFiles(SchemaForm):
    """Shows ``value``, or the user's unsaved draft of this page. Every POST updates that draft.

    A browser forgets a chosen file when a form comes back, so its bytes are stored at once and the
    form carries a signed receipt. The project gets the file only when the form is saved.
    """

    def __init__(self, request: SignedIn, project: Project, node: Node, value: Any) -> None:
        self.request, self.project = request, project
        self.signer = signing.Signer(salt=f"attachment {project.pk}")
        self.drafts = project.form_drafts.filter(user=request.user, address=request.path)
        self.is_autosave = "autosave" in request.POST
        self.restored_at: datetime | None = None
        refused: dict[str, str] = {}
        if "discard" in request.POST:
            self.drafts.delete()
        self.is_bound = request.method == "POST" and "discard" not in request.POST
        if self.is_bound:
            flat = {name: str(text) for name, text in request.POST.items()}
            refused = self._take_files(flat)
        elif draft := self.drafts.first():
            flat, self.restored_at = draft.fields, draft.typed_at
        else:
            flat = flatten(node, value, ROOT)
        super().__init__(node, flat, posted=self.is_bound)
        if self.is_bound:
            self._keep_draft()
        titles = {
            name: column_title(design, name)
            for design in designs_of(project)
            for name in measured_columns(design)
        }
        derived = {
            n: f"{column_title(project, n)} (formula)" for n in declared_in(project).formulas
        }
        for part in self.root.walk():
            part.receipt = self.flat.get(f"{part.name}@receipt", "")
            if part.name in refused:
                part.errors.append(refused[part.name])
            if part.node.mark(ColumnName):
                known = titles | {n: title for n, title in derived.items() if n not in titles}
                names = dict.fromkeys(filter(None, [*known, part.text]))
                part.offered = [(n, known.get(n) or column_title(project, n)) for n in names]

    def _take_files(self, flat: Flat) -> dict[str, str]:
        refused = {}
        for name in [name.removesuffix("@clear") for name in flat if name.endswith("@clear")]:
            flat[name] = flat[f"{name}@receipt"] = ""
            del flat[f"{name}@clear"]
        for field in self.request.FILES:
            name = field.removesuffix("@file")
            try:
                received = receive(self.request.FILES.getlist(field)[0])
            except Refusal as refusal:
                refused[name] = str(refusal)
                continue
            flat[name] = received.name
            flat[f"{name}@receipt"] = self.signer.sign_object(vars(received))
        return refused

    def _keep_draft(self) -> None:
        buttons = ("csrfmiddlewaretoken", "autosave", "add", "remove")
        self.project.form_drafts.update_or_create(
            user=self.request.user,
            address=self.request.path,
            defaults={
                "fields": {name: text for name, text in self.flat.items() if name not in buttons},
                "typed_at": timezone.now(),
            },
        )

    def save(self, keep: Callable[[dict[str, Any]], object]) -> bool:
        """Adds the files and hands the values to ``keep``, all or nothing."""
        if not self.saving or self.is_autosave or self.has_errors:
            return False
        try:
            with transaction.atomic():
                chosen = (
                    part for part in self.root.walk() if part.node.kind == "file" and part.text
                )
                names = {part.name: self._add_file(part) for part in chosen}
                keep(build(self.root.node, self.flat | names, ROOT).value or {})
                self.drafts.delete()
        except Refusal as refusal:
            self.show(refusal)
            return False
        return True

    def _add_file(self, part: Input) -> str:
        """The name under which the project holds it."""
        user, project, is_evidence = self.request.user, self.project, part.node.mark(EvidenceName)
        try:
            received = Received(**self.signer.unsign_object(part.receipt))
        except signing.BadSignature:
            # An imported folder may name a certificate that was never uploaded.
            if not is_evidence:
                require_stored(project, part.text)
            return part.text
        if is_evidence:
            return add_evidence(user=user, project=project, **vars(received)).name
        purpose = purpose_of(project, part.node)
        return add_upload(user=user, project=project, received=received, purpose=purpose)[0].name
