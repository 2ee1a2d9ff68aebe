"""Sent with `project`, inside the change's transaction. A receiver may raise a Refusal."""

from django.dispatch import Signal

# Also with `before`, the old value of each field that changed, when a project's details are edited.
details_changed = Signal()
parameters_changed = Signal()  # also with `before`, the fixed parameters as they were
doe_changing = Signal()  # also with `user`, before the verifying DOE comes or goes
doe_left = Signal()  # also with `doe`, after an appointment of either purpose has ended
