from django.apps import AppConfig


class RegistryConfig(AppConfig):
    name = "registry"

    def ready(self) -> None:
        from projects.signals import doe_left
        from registry.services.requests import close_request, open_request, release_doe
        from verification.signals import report_signed, report_withdrawing

        report_signed.connect(open_request)
        report_withdrawing.connect(close_request)
        doe_left.connect(release_doe)
