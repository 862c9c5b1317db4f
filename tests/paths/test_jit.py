import sys

import pytest

from tests.processes import run

SCRIPT = """
import sys
from pnise_mpi.paths.jit import kernel

@kernel
def doubled(value):
    return value + value

print(doubled(int(sys.argv[1]) if sys.argv[1].isdigit() else float(sys.argv[1])))
print(len(doubled.dispatcher.stats.cache_hits))
"""


@pytest.fixture
def doubled(tmp_path):
    """Runs the script after any shell commands. It gives the value, and the cache's hits."""
    (tmp_path / "script.py").write_text(SCRIPT)

    def doubled(value, first="true"):
        command = ["bash", "-c", f'{first}; exec "$@"', "-", sys.executable, "script.py", value]
        return run(command, tmp_path, env={"NUMBA_CACHE_DIR": str(tmp_path / "cache")})[0].split()

    return doubled


def test_a_full_or_damaged_cache_costs_only_a_compilation(doubled):
    assert doubled("2", "ulimit -f 0") == doubled("2") == ["4", "0"]
    assert doubled("2", "truncate -s 0 cache/*/*.nbi; ulimit -f 0") == ["4", "0"]
    assert doubled("2") == doubled("2", "truncate -s 9 cache/*/*.nbc") == ["4", "0"]
    assert doubled("2") == ["4", "1"]


def test_two_first_runs_at_once_do_not_take_each_others_code(tmp_path, doubled):
    """Each sees an empty index, and the first one's index is written last."""
    assert doubled("2") == ["4", "0"]
    (index,) = tmp_path.glob("cache/*/*.nbi")
    first_index = index.rename(tmp_path / "first")
    assert doubled("0.25") == ["0.5", "0"]
    first_index.replace(index)
    assert doubled("2") == ["4", "1"]
