"""Moved to `vectors`."""

from .vectors import is_vector, sidecars, split_name  # noqa: F401
