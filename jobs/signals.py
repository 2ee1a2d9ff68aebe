from django.dispatch import Signal

# Sent with `user`, whenever a person's jobs are looked up. A receiver returns a `Q` that those jobs
# must also meet, so it can only narrow what their kinds allow. The portal itself connects none: the
# signal is kept for programs that do.
limiting_sight = Signal()
