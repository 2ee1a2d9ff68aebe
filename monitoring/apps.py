from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "monitoring"

    def ready(self) -> None:
        from monitoring.services.periods import check_project_details
        from projects.signals import details_changed

        details_changed.connect(check_project_details)
