import pytest

from pnise_mpi.problems.windows import growing, problem


@pytest.fixture
def tiny_windows(monkeypatch):
    """Windows for a raster of any size, which start too small and never give way to the whole."""
    monkeypatch.setattr(problem, "READ_WHOLE_CELLS", 0)
    monkeypatch.setattr(growing, "LEAST_MARGIN", 2)
    monkeypatch.setattr(growing, "MARGIN_SHARE", 0.1)
    monkeypatch.setattr(growing, "WHOLE_SHARE", 1.0)
