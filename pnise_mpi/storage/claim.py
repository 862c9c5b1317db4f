"""One run at a time on an output, by a claim that ends with its process.

The claim is a lock on a hidden file beside the output, which the kernel drops when its
holder dies. Some cluster file systems have no locks, or locks that only one node sees, so the
holder also rewrites the file every second. A claim that has stopped changing is void.

NFS promises only that what was written before a close is seen after an open, so each read and each
write opens the file anew. The lock is flock's, since any close would drop a POSIX lock.
"""

import errno
import fcntl
import hashlib
import os
import re
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

import psutil

from ..errors import InputError
from .atomic import FilePath, check_output

BEAT_SECONDS = 1.0
MISSED_BEATS = 5
RECORD_BYTES = 512
_held: dict[Path, int] = {}  # By which thread.
_locks: set[int] = set()  # Descriptors.


class Claimed(InputError):
    """Another run is writing this output."""


def claim_file(output: FilePath) -> Path:
    final = Path(output).resolve()
    name = os.fsencode(final.name)
    short = final.name if len(name) < 200 else hashlib.sha256(name).hexdigest()
    return final.with_name(f".{short}.claim")


@contextmanager
def claiming(output: FilePath) -> Iterator[None]:
    """Hold `output`, or raise Claimed. A thread may claim again what it already holds."""
    file, thread = claim_file(output), threading.get_ident()
    if _held.get(file) == thread:
        yield
        return
    if _held.setdefault(file, thread) != thread:
        raise _refusal(output, "")
    try:
        check_output(output, may_exist=True)
        descriptor = _acquire(file, output)
        _locks.add(descriptor)
        try:
            with _beating(descriptor, file):
                yield
        finally:
            if _is_at(descriptor, file):
                with suppress(OSError):
                    file.unlink()
            _locks.discard(descriptor)
            os.close(descriptor)
    finally:
        del _held[file]


@contextmanager
def claiming_free_name(stem: str, suffix: str = ".h5") -> Iterator[str]:
    """The first of STEM.h5, STEM-2.h5, ... that neither exists nor is being written."""
    for number in count(1):
        name = f"{stem}-{number}{suffix}" if number > 1 else f"{stem}{suffix}"
        if Path(name).exists():
            continue
        with ExitStack() as stack:
            try:
                stack.enter_context(claiming(name))
            except Claimed:
                continue
            if not Path(name).exists():  # Another run may have finished just before our claim.
                yield name
                return


def remove_claim_files() -> None:
    """Leaves no litter when the process is about to end without unwinding."""
    for file in list(_held):
        with suppress(OSError):
            file.unlink()


def _disown_locks() -> None:
    """A forked child would keep them after its parent's death."""
    while _locks:
        with open(os.devnull) as nothing:
            os.dup2(nothing.fileno(), _locks.pop(), inheritable=False)


os.register_at_fork(after_in_child=_disown_locks)


def _acquire(file: Path, output: FilePath) -> int:
    while True:
        with ExitStack() as on_failure:
            descriptor, is_new = _open(file, output)
            on_failure.callback(os.close, descriptor)
            is_void = _lock(descriptor, file, output) and _has_died_here(_holder(file))
            if not (is_new or is_void) and _is_beating(descriptor, file):
                raise _refusal(output, _holder(file))
            if _is_at(descriptor, file):  # Or else its holder has just finished and removed it.
                on_failure.pop_all()
                return descriptor


def _open(file: Path, output: FilePath) -> tuple[int, bool]:
    """The descriptor, and whether this call made the file."""
    try:
        while True:
            with suppress(FileExistsError):
                return os.open(file, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666), True
            with suppress(FileNotFoundError):
                return os.open(file, os.O_RDWR | os.O_NOFOLLOW), False
    except OSError as error:
        cure = f"; if no other run is writing it, remove {file}" if os.path.lexists(file) else ""
        raise InputError(f"{output}: cannot write: {error.strerror}{cure}") from None


def _lock(descriptor: int, file: Path, output: FilePath) -> bool:
    """False if the file system has no locks."""
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in (errno.EACCES, errno.EAGAIN):
            raise _refusal(output, _holder(file)) from None
        return False
    return True


def _is_at(descriptor: int, file: Path) -> bool:
    try:
        with file.open("rb") as fresh:
            return os.path.sameopenfile(descriptor, fresh.fileno())
    except OSError:
        return False


def _record(file: Path) -> str:
    try:
        return file.read_text(errors="replace")
    except OSError:
        return ""


def _holder(file: Path) -> str:
    return _record(file).partition("\n")[0]


def _has_died_here(holder: str) -> bool:
    """Getting the lock does not prove it: two mounts on one machine may not share their locks."""
    named = re.fullmatch(r"process (\d{1,9}) on (.*)", holder)
    return bool(named and named[2] == socket.gethostname() and not psutil.pid_exists(int(named[1])))


def _is_beating(descriptor: int, file: Path) -> bool:
    """Watches for a change, since the clocks of two nodes cannot be compared."""
    first, deadline = _record(file), time.monotonic() + MISSED_BEATS * BEAT_SECONDS
    while time.monotonic() < deadline and _is_at(descriptor, file):
        time.sleep(BEAT_SECONDS / 20)
        if _record(file) not in (first, ""):  # An empty one has just been removed.
            return True
    return False


@contextmanager
def _beating(descriptor: int, file: Path) -> Iterator[None]:
    done = threading.Event()

    def write(beat: int) -> None:
        record = f"process {os.getpid()} on {socket.gethostname()}\n{beat}\n"
        # On a full disk the lock still holds.
        with suppress(OSError), file.open("r+b") as fresh:
            if os.path.sameopenfile(descriptor, fresh.fileno()):
                fresh.write(record.encode().ljust(RECORD_BYTES))

    def keep_writing() -> None:
        beats = count(1)
        while not done.wait(BEAT_SECONDS):
            write(next(beats))

    write(0)
    thread = threading.Thread(target=keep_writing, name="claim", daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _refusal(output: FilePath, holder: str) -> Claimed:
    who = f" ({holder})" if holder else ""
    return Claimed(f"{output}: another run{who} is writing it; wait for it, or name another output")
