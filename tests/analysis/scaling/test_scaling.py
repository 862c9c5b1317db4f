import csv
from dataclasses import replace

import numpy as np
import pytest

import pnise_mpi
from pnise_mpi.analysis.scaling.recording import Recording
from pnise_mpi.analysis.scaling.replay import MESSAGE_SECONDS, project
from tests.nise.test_method import ARC, picker


def timed(result, ranks, seconds, cores=4, **facts):
    return replace(
        result,
        info={**result.info, "ranks": ranks, "solve_seconds": seconds, "cores": cores, **facts},
    )


def with_unit_costs(result):
    """Every solve takes one second and no message has a size."""
    trace = result.trace.copy()
    trace["start"], trace["task_bytes"], trace["reply_bytes"] = np.arange(len(trace)), 0, 0
    trace["end"] = trace["start"] + 1
    return replace(result, trace=trace, info={**result.info, "master_seconds": 0})


def test_medians_spreads_and_marks_and_no_mixing(run_file, caplog):
    run, other = pnise_mpi.load(run_file), pnise_mpi.solve(picker(ARC))
    runs = [timed(run, p, t) for p, t in ((1, 12), (2, 5), (2, 9), (2, 6), (8, 4))]
    study = pnise_mpi.scaling(*runs, timed(other, 2, 1), timed(run, 2, 99, resumes=1))
    columns = ("p", "T_p", "T_min", "T_max", "S_p", "E_p", "note")
    assert [tuple(row[column] for column in columns) for row in study.rows] == [
        (2, 1, 1, 1, None, None, "no 1-rank run"),
        (1, 12, 12, 12, 1, 1, ""),
        (2, 6, 5, 9, 2, 1, ""),
        (8, 4, 4, 4, 3, 0.375, "more ranks than cores"),
    ]
    assert "result 7 is left out" in caplog.text


def test_the_command_writes_tables_and_figures(pnise, run_file, tmp_path):
    outputs = ["-o", "t.csv", "-o", "t.md", "-o", "s.svg", "--timeline", "l.svg"]
    assert "projected" in pnise("scaling", run_file, "--project", "2,4", *outputs).out
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    assert [(row["kind"], row["p"]) for row in rows] == [
        ("measured", "1"),
        ("projected", "1"),
        ("projected", "2"),
        ("projected", "4"),
    ]
    for row in rows[1:]:
        assert float(row["S_p"]) == pytest.approx(float(rows[1]["T_p"]) / float(row["T_p"]))
    assert "| T_p |" in (tmp_path / "t.md").read_text()
    assert all(
        word in (tmp_path / "s.svg").read_text()
        for word in ("paper, OD1 enhanced", "ideal", "(projected)")
    )
    assert "parallelism" in (tmp_path / "l.svg").read_text()


def test_a_replay_takes_the_sum_on_one_rank_and_the_longest_chain_on_many():
    result = with_unit_costs(pnise_mpi.solve(picker(ARC), start="simple"))
    depths = []
    for parent in result.trace["parent"]:
        depths.append(1 if parent < 0 else depths[parent] + 1)
    assert project(Recording(result), 1) == len(depths)
    messages = MESSAGE_SECONDS * len(depths)
    assert max(depths) < project(Recording(result), 1024) < max(depths) + messages + 0.02


def test_the_masters_time_and_message_sizes_count():
    result = with_unit_costs(pnise_mpi.solve(picker(ARC), start="simple"))
    tasks = len(result.trace)
    assert (
        project(Recording(replace(result, info={**result.info, "master_seconds": tasks / 2})), 1024)
        > tasks / 2
    )
    result.trace["task_bytes"] = 1000
    assert project(Recording(result), 1024, bandwidth=1000) > tasks * 0.8


def test_the_auto_start_beats_the_simple_one_on_many_ranks():
    times = [
        project(Recording(with_unit_costs(pnise_mpi.solve(picker(ARC), start=s))), 32)
        for s in ("auto", "simple")
    ]
    assert times[0] < 0.75 * times[1]


def test_the_papers_case_is_recognised(public_data):
    files = [public_data / "eispc" / name for name in ("landcoverVal.txt", "slopeVal.txt")]
    result = pnise_mpi.solve(
        pnise_mpi.read_problem(*files, source_cell=(999, 0), target_cell=(0, 999))
    )
    study = pnise_mpi.scaling(result, project=[32])
    assert study.rows[2]["problem"] == "OD1 r=2" and round(study.rows[2]["paper_S_p"], 2) == 15.32
    assert "266" in str(study) and "268" in str(study)


@pytest.mark.parametrize(("span", "speed_up"), [(0, 16), (0.25, 3.76), (1, 1)])
def test_idle_ranks_shorten_teamwork_as_far_as_its_chain_allows(span, speed_up):
    result = with_unit_costs(pnise_mpi.solve(picker([(1, 1)]), start="simple"))
    result.trace["team_wall"], result.trace["team_work"], result.trace["team_span"] = 1, 1, span
    assert len(result.trace) == project(Recording(result), 1) == 2
    assert 1 / project(Recording(result), 32) == pytest.approx(speed_up, rel=0.15)
