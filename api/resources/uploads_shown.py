"""An upload as the API shows it."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from api.core.shown import Link, OwnJob, Row, Shown, table, text, texts
from monitoring import models
from monitoring.guesses import marked_columns
from monitoring.question_form import flags_to_tick
from monitoring.read_as import account_with_units

State = models.Upload.State
_CONFLICT = "Its readings disagree with those of another file. An editor can see where."


class Suggestion(Shown):
    heading = text()
    samples = texts()
    name = text("The project's column that it is read as; empty if it is not used.")
    unit = text()
    certain = serializers.BooleanField()
    guessed = texts("Which of “name” and “unit” are only guesses. Check those before you map it.")
    stated = text("The unit that the file itself gives, known here or not.", default="")
    coded = serializers.BooleanField(
        default=False, help_text="It may hold flags or name a line, which is asked if need be."
    )
    rises = serializers.BooleanField(default=False, help_text="As a counter's readings do.")


class Preview(Shown):
    description = text()
    sheets = texts()
    headings = texts()
    rows = serializers.ListField(child=texts())
    columns = Suggestion(many=True)


class Question(Shown):
    text = serializers.CharField()
    choices = texts("Answer with the place of one of them, counted from 0.")
    option = serializers.CharField(help_text="The option that the answer sets.")
    flags = texts("For a question about flags: answer with any of these instead of a choice.")


class Upload(Row):
    """Only in the state “ready” do its readings count."""

    url = Link("api-upload")
    download = Link("api-upload-file")
    job = OwnJob()
    problems = texts()

    class Meta:
        model = models.Upload
        fields: tuple[str, ...] = (
            *("id", "url", "project", "period", "created_at", "name", "sha256", "size", "purpose"),
            *("state", "problems", "reason", "first", "last", "job", "download"),
        )


class UploadDetail(Upload):
    options = table("How it is read: its entry in project.toml.")
    account = serializers.SerializerMethodField()
    preview = serializers.SerializerMethodField()
    question = serializers.SerializerMethodField()
    conflicts_with = serializers.SerializerMethodField()

    class Meta(Upload.Meta):
        fields = (
            *Upload.Meta.fields,
            "options",
            "account",
            "preview",
            "question",
            "conflicts_with",
        )

    def to_representation(self, upload: models.Upload) -> dict[str, Any]:
        """A conflict quotes other files, which a token that is limited to uploads may not read."""
        shown, token = super().to_representation(upload), self.context["request"].auth
        if token and token.project_id and upload.question.get("files"):
            shown |= {"problems": [_CONFLICT], "conflicts_with": []}
        return shown

    @extend_schema_field(table("What became of its rows, once it has been read."))
    def get_account(self, upload: models.Upload) -> Any:
        return account_with_units(upload)

    @extend_schema_field(Preview(allow_null=True))
    def get_preview(self, upload: models.Upload) -> Any:
        if not upload.preview:
            return None
        return Preview(upload.preview | {"columns": marked_columns(upload)}).data

    @extend_schema_field(Question(allow_null=True))
    def get_question(self, upload: models.Upload) -> Any:
        if not upload.asks:
            return None
        return {
            "text": upload.problems[0],
            "choices": [words for _, words in upload.question["choices"]],
            "option": upload.question["option"],
            "flags": flags_to_tick(upload),
        }

    def get_conflicts_with(self, upload: models.Upload) -> list[str]:
        return upload.question["files"] if upload.state == State.CONFLICT else []
