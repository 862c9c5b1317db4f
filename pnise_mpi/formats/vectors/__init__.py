"""Points, lines and polygons from vector files."""

from .names import is_vector, split_name
from .pairs import read_vector_pairs
from .reading import read_features, read_features_near, read_features_on, sidecars

__all__ = [
    "is_vector",
    "read_features",
    "read_features_near",
    "read_features_on",
    "read_vector_pairs",
    "sidecars",
    "split_name",
]
