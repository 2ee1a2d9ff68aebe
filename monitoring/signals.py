from django.dispatch import Signal

upload_ready = Signal()  # with `upload`, in a worker, inside the transaction that puts it to use
