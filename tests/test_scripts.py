import hashlib
import subprocess
import sys
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from pnise_mpi import InputError
from scripts.benchmarks.memory_watch import peak_bytes
from scripts.fetch_paper_data import fetch
from tests.processes import ROOT, run


@pytest.fixture
def serve(monkeypatch):
    """Serves a folder on the loopback interface, and returns its address."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    servers = []

    def start(folder):
        servers.append(
            ThreadingHTTPServer(
                ("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)
            )
        )
        threading.Thread(target=servers[-1].serve_forever, args=(0.02,), daemon=True).start()
        return f"http://127.0.0.1:{servers[-1].server_port}"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


def test_a_download_is_kept_only_if_its_checksum_is_right(tmp_path, serve):
    (tmp_path / "a.txt").write_text("right")
    url, folder, right = serve(tmp_path), tmp_path / "out", hashlib.sha256(b"right").hexdigest()
    for checksums, cause in (({"a.txt": "0" * 64}, "SHA-256"), ({"b.txt": right}, "404")):
        with pytest.raises(InputError, match=cause):
            fetch(url, folder, checksums)
        assert not list(folder.iterdir())
    fetch(url, folder, {"a.txt": right})
    (tmp_path / "a.txt").unlink()
    fetch(url, folder, {"a.txt": right})
    assert (folder / "a.txt").read_text() == "right"


@pytest.mark.launches
@pytest.mark.slow
def test_fetching_the_papers_rasters_and_repeating_its_experiments(public_data, tmp_path, serve):
    run(
        [
            sys.executable,
            ROOT / "scripts/fetch_paper_data.py",
            "--from",
            serve(public_data / "eispc"),
        ],
        tmp_path,
    )
    run(
        [sys.executable, ROOT / "scripts/reproduce_paper.py", "--quick", "--most-ranks", 2],
        tmp_path,
    )
    assert (
        "| OD4 r=0 | enhanced | measured | 2 |"
        in (tmp_path / "results/paper/tables-3-4.md").read_text()
    )
    assert len(list((tmp_path / "results/paper").glob("figures-*.png"))) == 2


@pytest.mark.launches
@pytest.mark.slow
def test_the_benchmark_still_runs(tmp_path):
    out, _ = run(
        [sys.executable, "-m", "scripts.benchmarks", "--quick", "graph", "pruned_ranks"], tmp_path
    )
    assert "solve sweeps" in out and "projected 32" in out


@pytest.mark.launches
def test_the_benchmark_names_a_revision_that_does_not_exist(tmp_path):
    command = [sys.executable, "-m", "scripts.benchmarks", "--quick", "--against", "no-such-thing"]
    assert "cannot check out no-such-thing" in run(command, tmp_path, code=1)[1]


BRIEF_PEAK = """
import mmap, os, time
window = mmap.mmap(-1, 100_000_000)
pipes = os.pipe(), os.pipe()
mine, other = pipes if os.fork() else pipes[::-1]
time.sleep(0.5)
window.write(own := b"x" * 100_000_000)
os.write(mine[1], b".")
os.read(other[0], 1)
time.sleep(0.3)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_the_benchmark_sees_a_brief_peak_and_counts_a_shared_window_once():
    assert 300e6 < peak_bytes(subprocess.Popen([sys.executable, "-c", BRIEF_PEAK])) < 390e6
