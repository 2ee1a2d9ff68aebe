from django.apps import AppConfig


class MonitoringConfig(AppConfig):
    name = "monitoring"

    def ready(self) -> None:
        from monitoring.services.periods import check_project_details
        from monitoring.services.uploads import follow_meters
        from projects.signals import details_changed, parameters_changed

        details_changed.connect(check_project_details)
        parameters_changed.connect(follow_meters)
