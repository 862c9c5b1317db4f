import csv
import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest

import pnise_mpi
from tests.oracles import assert_corners, assert_front, corners_of, points_of
from tests.processes import DATA, ENDS, LAYERS

KEPT = Path(__file__).parent.parent / "results_v1"


def test_the_contract(pnise):
    pnise("solve", *LAYERS, *ENDS, "-o", "run.h5")
    with h5py.File("run.h5") as file:
        group, trace = file["frontiers/0"], file["trace"][()]
        assert (
            file.attrs["format_version"] == 2
            and file.attrs["ranks"] == 1
            and group.attrs["complete"]
        )
        assert trace["end"].max() <= file.attrs["solve_seconds"]
        assert (trace["parent"] < np.arange(len(trace))).all()
        assert (group["z1"].dtype, group["extreme"].dtype) == (np.float64, bool)
        assert (np.diff(group["z1"]) > 0).all()
        offsets, nodes = group["path_offsets"][()], group["path_nodes"][()]
        assert set(nodes[offsets[:-1]]) == {59 * 80} and set(nodes[offsets[1:] - 1]) == {79}


def test_a_free_name_is_chosen(pnise, tmp_path):
    for _ in range(2):
        pnise("solve", DATA / "knapsack.mop")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["pnise-run-2.h5", "pnise-run.h5"]


@pytest.mark.parametrize(
    "command",
    [
        ["show"],
        ["verify"],
        ["scaling"],
        ["export", "-o", "x.csv"],
        ["plot", "-o", "x.png"],
        ["report", "-o", "x.html"],
    ],
)
def test_foreign_cut_and_newer_files(refused, tmp_path, command):
    whole = (KEPT / "raster.h5").read_bytes()
    (tmp_path / "cut.h5").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "text.h5").write_text("z1,z2")
    h5py.File("foreign.h5", "w").close()
    for name in ("newer.h5", "gutted.h5"):
        (tmp_path / name).write_bytes(whole)
    with h5py.File("newer.h5", "a") as newer, h5py.File("gutted.h5", "a") as gutted:
        newer.attrs["format_version"] = 4
        del gutted["frontiers/0/z2"]
    causes = {
        "cut": "cut short",
        "text": "not a pnise_mpi",
        "foreign": "not a pnise_mpi",
        "newer": "upgrade",
        "gutted": "damaged",
        "absent": "No such file",
    }
    for name, cause in causes.items():
        message = refused(*command, f"{name}.h5")
        assert f"{name}.h5" in message and cause in message


@pytest.mark.parametrize("path", sorted(KEPT.glob("*.h5")), ids=lambda path: path.stem)
def test_version_1_files_still_open_whole(pnise, tmp_path, path):
    for command, output in (
        ("export", "x.csv"),
        ("export", "x.geojson"),
        ("export", "x.gpkg"),
        ("plot", "x.png"),
        ("report", "x.html"),
    ):
        pnise(command, path, "-o", output)
    files = tmp_path / "x.csv", path.with_suffix(".csv")
    for new, old in zip(*(csv.DictReader(f.read_text().splitlines()) for f in files), strict=True):
        assert list(new)[: len(old)] == list(old)
        # Those lengths were on the map, which in UTM is up to 0.04% shorter than the ground.
        assert float(new.pop("length", 0)) == pytest.approx(float(old.pop("length", 0)), 4e-4)
        assert old.items() <= new.items()
    result = pnise_mpi.load(path)
    assert ("incomplete" in pnise("show", path).out) != result.complete
    if result.info["kind"] in ("raster", "graph"):
        pnise(
            "verify", path, "--inputs", *(DATA / entry["name"] for entry in result.info["inputs"])
        )
    if result.complete:
        assert "measured" in pnise("scaling", path).out


def test_a_version_2_front_that_was_stopped_opens_and_resumes(pnise):
    shutil.copy(KEPT.with_name("results_v2") / "stopped-front.h5", "run.h5")
    stopped = pnise_mpi.load("run.h5")
    assert not (stopped.complete or stopped.supported.all())
    pnise("verify", "run.h5", "--inputs", *LAYERS, "--sample", 3, "--seed", 0)
    pnise("solve", *LAYERS, *ENDS, "-o", "run.h5", "--resume")
    pnise("solve", *LAYERS, *ENDS, "-o", "fresh.h5", "--pareto")
    assert_front(pnise_mpi.load("run.h5"), points_of(pnise_mpi.load("fresh.h5")))


def test_long_lists_of_routes_are_written_in_pieces_and_read_whole(tmp_path, monkeypatch):
    monkeypatch.setattr("pnise_mpi.storage.solutions.CHUNK", 7)
    problem = pnise_mpi.read_problem(*LAYERS, source_cell=(59, 0), target_cell=(0, 79))
    solved = pnise_mpi.solve(problem, tmp_path / "run.h5")
    loaded = pnise_mpi.load(tmp_path / "run.h5")
    assert [path.tolist() for path in loaded.paths] == [path.tolist() for path in solved.paths]
    assert loaded.paths[0].dtype == np.int64


def test_a_version_1_checkpoint_still_resumes(pnise):
    shutil.copy(KEPT / "stopped.h5", "run.h5")
    pnise("solve", *LAYERS, *ENDS, "-o", "run.h5", "--resume")
    assert_corners(pnise_mpi.load("run.h5"), corners_of(pnise_mpi.load(KEPT / "raster.h5")))
