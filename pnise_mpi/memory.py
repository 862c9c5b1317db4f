"""Refusing a job that cannot fit, before it allocates."""

import math
import os
import resource
from collections.abc import Iterator
from pathlib import Path

import psutil

from .errors import TooLargeError


def require_memory(needed: float, what: str, cure: str, elsewhere: float = 0) -> None:
    """`needed` is in bytes, for the whole node, beyond what is in use now.

    `elsewhere` is the part of it that is private to the node's other ranks.
    """
    for amount, (room, limit) in (needed, min(_node_limits())), (needed - elsewhere, _own_limit()):
        if amount > room:
            raise TooLargeError(
                f"{what} needs about {gigabytes(amount)} of memory, but {limit} leaves "
                f"{gigabytes(max(room, 0))}; {cure}"
            )


def free_memory(elsewhere: float = 0) -> float:
    """The bytes that this process may take, once the node's other ranks have taken `elsewhere`."""
    return min(min(_node_limits())[0] - elsewhere, _own_limit()[0])


def gigabytes(size: float) -> str:
    return f"{size / 1e9:,.2f} GB" if size < 1e15 else f"{size / 1e9:.1e} GB"


def _own_limit() -> tuple[float, str]:
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    room = limit - psutil.Process().memory_info().vms if limit > 0 else math.inf
    return room, "ulimit -v, which limits each process,"


def _node_limits() -> Iterator[tuple[float, str]]:
    yield psutil.virtual_memory().available, "this machine"
    megabytes = _number("SLURM_MEM_PER_NODE") or (
        _number("SLURM_MEM_PER_CPU") * _number("SLURM_CPUS_ON_NODE")
    )
    if megabytes:
        yield megabytes * 2**20 - psutil.Process().memory_info().rss, "the SLURM job's --mem"
    for room in cgroup_rooms(Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")):
        yield room, "the cgroup's limit"


def _number(variable: str) -> int:
    value = os.environ.get(variable, "")
    return int(value) if value.isdigit() else 0


def cgroup_rooms(membership: Path, root: Path) -> Iterator[int]:
    """What each limit on this process's cgroup and its ancestors leaves; v1 and v2."""
    for line in _read(membership).splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers not in ("", "memory"):
            continue
        relative = Path(group.lstrip("/"))
        for folder in (root / controllers / part for part in (relative, *relative.parents)):
            limit = _read(folder / ("memory.limit_in_bytes" if controllers else "memory.max"))
            if limit.isdigit():
                # The page cache counts as usage but gives way, so leave it out.
                stat = dict(entry.split() for entry in _read(folder / "memory.stat").splitlines())
                used = ("total_rss", "total_shmem") if controllers else ("anon", "shmem")
                yield int(limit) - sum(int(stat.get(name, 0)) for name in used)


def _read(path: Path) -> str:
    try:
        return path.read_text().strip()
    except OSError:
        return ""
