"""The peak memory of a command and all its ranks, on Linux.

Summing PSS walks every page table, which is too slow to catch a peak. The kernel's counters cost
microseconds, so they can be read often.
"""

import re
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import psutil

PAUSE = 0.005  # Seconds between looks.
LOOKS_A_CENSUS = 20  # Finding the ranks takes longer than reading their counters.


def peak_bytes(process: subprocess.Popen) -> int:
    """Watch a process that has just been started, until it ends."""
    shared_before, peak = _counters("meminfo")["Shmem"], 0
    top = psutil.Process(process.pid)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [top, *top.children(recursive=True)]
            for _ in range(LOOKS_A_CENSUS):
                peak = max(peak, _in_use([member.pid for member in family], shared_before))
                time.sleep(PAUSE)
    return peak


def _in_use(pids: list[int], shared_before: int) -> int:
    """Private pages add up, but shared windows and libraries count once."""
    members = [counters for pid in pids if "RssAnon" in (counters := _counters(f"{pid}/status"))]
    if not members:
        return 0
    private, windows, libraries, highest = (
        [member[name] for member in members] for name in ("RssAnon", "RssShmem", "RssFile", "VmHWM")
    )
    # Ranks may touch different parts of a window, so only the machine's total tells their union.
    shared = min(max(_counters("meminfo")["Shmem"] - shared_before, *windows), sum(windows))
    return max(sum(private) + shared + max(libraries), *highest)


def _counters(name: str) -> dict[str, int]:
    """The sizes in a file of /proc, in bytes. A process that has ended has none."""
    try:
        text = Path("/proc", name).read_text()
    except OSError:
        return {}
    return {key: 1024 * int(size) for key, size in re.findall(r"(\w+):\s+(\d+) kB", text)}
