"""Runs many cases for each launch, and carries on after one that crashes or hangs."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from threading import Timer
from typing import Any, NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 600  # Seconds for one case, which may have to compile every kernel.


class Outcome(NamedTuple):
    number: int
    case: str
    faults: list[str]
    routes: str = ""


def outcomes(numbers: list[int], ranks: int, **settings: Any) -> Iterator[Outcome]:
    """`settings` go to the worker."""
    while numbers:
        for outcome in _launch(numbers, ranks, settings):
            numbers = numbers[1:]
            yield outcome


def _launch(numbers: list[int], ranks: int, settings: dict[str, Any]) -> Iterator[Outcome]:
    launcher = ["mpiexec", "-n", str(ranks)] if ranks > 1 else []
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as errors:
        arguments = json.dumps({"numbers": numbers, "ranks": ranks, "folder": folder, **settings})
        with subprocess.Popen(
            [*launcher, sys.executable, "-m", f"{__package__}.worker", arguments],
            cwd=ROOT,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            text=True,
        ) as process:
            try:
                for number in numbers:
                    if not (line := _next_line(process)).startswith('{"number"'):
                        errors.seek(0)
                        fault = f"it crashed or hung\n{line}{errors.read()[-2000:]}"
                        yield Outcome(number, "", [fault.strip()])
                        return
                    yield Outcome(**json.loads(line))
                with suppress(subprocess.TimeoutExpired):
                    process.wait(PATIENCE)
            finally:
                _end(process)


def _next_line(process: subprocess.Popen) -> str:
    assert process.stdout
    watchdog = Timer(PATIENCE, _end, [process])
    watchdog.start()
    try:
        return process.stdout.readline()
    finally:
        watchdog.cancel()


def _end(process: subprocess.Popen) -> None:
    if process.poll() is None:
        top = psutil.Process(process.pid)
        for member in [*top.children(recursive=True), top]:
            with suppress(psutil.NoSuchProcess):
                member.kill()
