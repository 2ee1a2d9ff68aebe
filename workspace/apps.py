from django.apps import AppConfig


class WorkspaceConfig(AppConfig):
    name = "workspace"

    def ready(self) -> None:
        from accounts.signals import state_changed
        from workspace.approvals import ask_the_registry

        state_changed.connect(ask_the_registry)
