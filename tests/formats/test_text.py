import gzip
import re
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("name", "start", "line", "others"),
    [
        ("e.csv.gz", "u,v,c1,c2\n", "1,2,3,4\n", ["--source", 1, "--target", 2]),
        ("e.csv.gz", "u,v,c1,c2\n", "11111111", ["--source", 1, "--target", 2]),
        ("e.gr.gz", "p sp 2 1\n", "a 1 2 3\n", ["e.gr.gz", "--source", 1, "--target", 2]),
        ("m.csv.gz", "", "1,2,3,4\n", ["m.csv.gz", "--problem", "assignment"]),
        ("m.mps.gz", "NAME\nROWS\n", " L rows\n", []),
    ],
)
def test_a_file_that_unpacks_hugely_is_refused_early(
    refused, monkeypatch, name, start, line, others
):
    member = gzip.compress(line.encode() * 1_000_000)
    Path(name).write_bytes(gzip.compress(start.encode()) + member * 260)
    monkeypatch.setattr("pnise_mpi.memory._node_limits", lambda: [(2e8, "the job's limit")])
    message = refused("solve", name, *others)
    assert name in message and "the job's limit leaves 0.20 GB" in message
    assert int(re.search(r"(\d+) MB unpacked", message)[1]) < 100
