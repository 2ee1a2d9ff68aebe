"""Sent with `report`, inside the change's transaction and under the project's lock."""

from django.dispatch import Signal

report_signed = Signal()  # once per report, when a worker has signed it
report_withdrawing = Signal()  # also with `user` and `reason`. A receiver may raise a Refusal.
