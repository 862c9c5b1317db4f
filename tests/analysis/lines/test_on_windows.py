"""A run on windows gives what the same run on the whole map gives."""

import numpy as np
import pytest
import rasterio
import shapely

import pnise_mpi
from pnise_mpi.analysis.comparing import class_raster, detours
from pnise_mpi.analysis.lines import cell_values
from pnise_mpi.formats.raster_output import write_layer
from pnise_mpi.formats.vectors import read_features
from pnise_mpi.geo.grid import Grid
from pnise_mpi.problems.windows import growing, problem
from pnise_mpi.result import description_of

GRID = Grid(150, 160, (30, 0, 400_000, 0, -30, 4_100_000), "EPSG:32616")
PAIRS = "name,source_row,source_col,target_row,target_col\na,30,20,34,42\nb,120,110,110,130\n"


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """The folder, a run on windows and one on the whole map."""
    folder, random = tmp_path_factory.mktemp("windows"), np.random.default_rng(0)
    layers = [folder / f"cost{number}.tif" for number in (1, 2)]
    for path in layers:
        write_layer(path, random.uniform(1, 2, (150, 160)), GRID)
    write_layer(folder / "classes.tif", random.integers(1, 5, (150, 160)) * 1.0, GRID)
    (folder / "pairs.csv").write_text(PAIRS)

    def solved():
        return pnise_mpi.solve(
            pnise_mpi.read_problem(*layers, pairs=folder / "pairs.csv", width=70)
        )

    whole = solved()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(problem, "READ_WHOLE_CELLS", 0)
        patch.setattr(growing, "LEAST_MARGIN", 3)
        patch.setattr(class_raster, "TILE", 32)
        patch.setattr(cell_values, "TILE", 32)
        windowed = solved()
        assert description_of(windowed).windows and not description_of(whole).windows
        yield folder, windowed, whole


def same_rows(found, expected):
    assert len(found) == len(expected)
    for row, wanted in zip(found, expected, strict=True):
        assert row == pytest.approx(wanted)


def test_a_line_that_strays_from_the_window(runs):
    folder, *results = runs
    rows, columns = np.array([(30.5, 20.5), (-5, 70), (140.2, 150.7), (34.5, 42.5)]).T
    line, classes = (
        shapely.LineString(np.column_stack(GRID.xy(rows, columns))),
        folder / "classes.tif",
    )
    same_rows(*(pnise_mpi.score(result, line, knee=True, layers=classes) for result in results))
    same_rows(*(pnise_mpi.crossings(result, classes, knee=True, lines=line) for result in results))


def test_alternatives_beyond_the_window(runs):
    asked = {"pair": "a", "count": 3, "within": 200, "apart": 150, "overlap": 35}
    found, expected = (pnise_mpi.alternatives(result, **asked) for result in runs[1:])
    same_rows(found, expected)
    assert len(found) == 3


@pytest.mark.parametrize("within", [2, 150, None])
def test_detours(runs, within):
    found, expected = (pnise_mpi.detours(result, alpha=0.4, within=within) for result in runs[1:])
    assert found == pytest.approx(expected, nan_ok=True, abs=1e-9)


def test_detours_of_a_huge_raster_are_patches(runs, tmp_path, monkeypatch):
    _, windowed, whole = runs
    monkeypatch.setattr(detours, "MOST_WHOLE_CELLS", 0)
    expected = pnise_mpi.detours(whole, tmp_path / "whole.gpkg", knee=True, within=5)
    patches = pnise_mpi.detours(windowed, tmp_path / "parts.gpkg", knee=True, within=5)
    assert len(patches) == 2
    for window, percent in patches:
        assert percent == pytest.approx(expected[window], nan_ok=True, abs=1e-9)
    areas = (read_features(tmp_path / name).shapes[0] for name in ("whole.gpkg", "parts.gpkg"))
    assert shapely.equals(*areas)
    pnise_mpi.detours(windowed, tmp_path / "parts.tif", knee=True, within=5)
    with rasterio.open(tmp_path / "parts.tif") as file:
        values, (top, left) = file.read(1), GRID.cell_at(*file.xy(0, 0))
    assert np.isfinite(values).sum() == np.isfinite(expected).sum()
    own = expected[top : top + len(values), left : left + values.shape[1]]
    assert values == pytest.approx(own, nan_ok=True, abs=1e-5)
