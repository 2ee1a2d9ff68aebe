from django.apps import AppConfig


class VerificationConfig(AppConfig):
    name = "verification"

    def ready(self) -> None:
        from projects.signals import doe_changing
        from verification.services.submissions import check_doe_may_change

        doe_changing.connect(check_doe_may_change)
