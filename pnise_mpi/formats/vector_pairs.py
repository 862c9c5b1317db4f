"""Moved to `vectors`."""

from .vectors import read_vector_pairs  # noqa: F401
