from django.apps import AppConfig


class CalculationsConfig(AppConfig):
    name = "calculations"

    def ready(self) -> None:
        from calculations.services import calculate_after_upload
        from monitoring.signals import upload_ready

        upload_ready.connect(calculate_after_upload)
