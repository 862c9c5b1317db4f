"""Points, lines and polygons from vector files."""

from .names import is_vector, sidecars, split_name
from .pairs import read_vector_pairs
from .reading import read_features, read_features_on

__all__ = [
    "is_vector",
    "read_features",
    "read_features_on",
    "read_vector_pairs",
    "sidecars",
    "split_name",
]
