"""What a notebook shows of results and tables, and what a result converts to."""

import csv
import sys

import numpy as np
import pytest
from IPython.core.formatters import DisplayFormatter

import pnise_mpi
from pnise_mpi.analysis.showing.text_tables import Table
from tests.analysis.choosing.listed import on_a_bowl, solved
from tests.processes import DATA


def displayed(value):
    return DisplayFormatter().format(value)[0]


def test_results_and_tables_display_as_short_tables(front_file):
    front, three = pnise_mpi.load(front_file), solved(on_a_bowl(30, 3))
    table = Table({"row": row} for row in range(500))
    for value in (front, front.frontiers[0], three, pnise_mpi.show(front), table):
        shown = displayed(value)
        assert 5 < shown["text/html"].count("<tr>") < shown["text/plain"].count("\n") + 1 < 40
    assert "738 routes" in repr(front) and "knee" in repr(front) and len(repr(front)) < 1200
    assert "of 500 rows" in repr(table) and str(table).count("\n") == 500


def test_a_name_is_never_markup():
    names = "<img src=x>", "$a$"
    result = pnise_mpi.solve(pnise_mpi.graph_problem([0], [1], [1], [1], 0, 1, names=names))
    for value in (result, pnise_mpi.show(result), Table([dict([names])])):
        html = displayed(value)["text/html"]
        assert "&lt;img" in html and not any(name in html for name in names)


def test_plot_returns_a_figure_that_displays(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    figure = pnise_mpi.plot(solved([(0, 1), (1, 0)]))
    assert displayed(figure)["image/png"] and figure.axes and not list(tmp_path.iterdir())


def test_the_frames_hold_what_export_writes(pnise, tmp_path, run_file):
    pnise("export", run_file, "--ends", "-o", "x.csv")
    rows = list(csv.DictReader((tmp_path / "x.csv").read_text("utf-8-sig").splitlines()))
    result = pnise_mpi.load(run_file)
    frame, placed = result.to_pandas(ends=True), result.to_geopandas(ends=True)
    assert list(frame) == list(rows[0]) == list(placed)[:-1]
    assert frame.z2.tolist() == [float(row["z2"]) for row in rows]
    assert placed.crs.to_epsg() == 32616 and placed.geometry[0].coords[0] == (400_050, 4_100_050)
    assert placed.geometry.length.tolist() == pytest.approx(frame.length_m.tolist(), 1e-3)


def test_a_graph_needs_coordinates_and_a_frame_its_package(monkeypatch):
    result = pnise_mpi.solve(pnise_mpi.read_problem(DATA / "roads.csv", source=1, target=144))
    assert result.to_geopandas(coordinates=DATA / "roads-nodes.csv").angles.min() > 0
    with pytest.raises(pnise_mpi.InputError, match="`coordinates` places"):
        result.to_geopandas()
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result.to_pandas()


def test_a_saved_result_can_be_resumed_and_is_not_replaced_unasked(tmp_path):
    points, path = on_a_bowl(20, 2), tmp_path / "run.h5"
    stopped = solved(points, max_solutions=4)
    stopped.save(path)
    assert np.array_equal(pnise_mpi.load(path).z, stopped.z)
    with pytest.raises(pnise_mpi.InputError, match="overwrite=True"):
        stopped.save(path)
    assert len(solved(points, output=path, resume=True).z1) == 20
