from django.apps import AppConfig


class FindingsConfig(AppConfig):
    name = "findings"

    def ready(self) -> None:
        from findings.services import release_doe
        from projects.signals import doe_left

        doe_left.connect(release_doe)
