"""Two numbers: the release's, and that of the engine in it."""

__version__ = "0.2.0"

# The release that last changed a result. Every run records it. When a change can alter a result,
# give both numbers that of the coming release. Open runs then have to be calculated again.
ENGINE = "0.2.0"
