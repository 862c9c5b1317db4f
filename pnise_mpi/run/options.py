"""The options of a run, shared by the library and the command line."""

import math
from dataclasses import dataclass

from ..errors import InputError
from ..nise.plan import STARTS
from ..problems.base import NETWORKS
from ..storage.atomic import FilePath


@dataclass(frozen=True)
class Options:
    output: FilePath | None = None
    overwrite: bool = False
    resume: bool = False
    start: str = "auto"
    prune: bool = True
    network: str = "auto"
    tolerance: float = 0.0
    max_solutions: int | None = None
    time_limit: float | None = None
    checkpoint_every: float = 10.0
    progress: bool = False
    pareto: bool = False
    max_z1: float | None = None
    max_z2: float | None = None
    memory: float | None = None

    @property
    def budget(self) -> tuple[float, float]:
        first, second = (math.inf if x is None else float(x) for x in (self.max_z1, self.max_z2))
        return first, second

    @property
    def scope(self) -> str:
        has_budget = self.max_z1 is not None or self.max_z2 is not None
        return "pareto" if self.pareto else "budget" if has_budget else "supported"

    def check(self) -> None:
        limits = [limit for limit in (self.max_z1, self.max_z2) if limit is not None]
        for wrong, message in (
            (self.start not in STARTS, f"the start must be one of {', '.join(STARTS)}"),
            (self.network not in NETWORKS, f"the network must be one of {', '.join(NETWORKS)}"),
            (not self.tolerance >= 0, "--tolerance must be 0 or more"),
            (not (self.time_limit or 0) >= 0, "--time-limit must be 0 or more seconds"),
            (not self.checkpoint_every >= 0, "--checkpoint-every must be 0 or more seconds"),
            (
                self.max_solutions is not None and self.max_solutions < 2,
                "--max-solutions must be at least 2: the two ends come first",
            ),
            (self.resume and self.output is None, "--resume needs the file to resume: add -o"),
            (self.resume and self.overwrite, "give --resume or --overwrite, not both"),
            (not all(map(math.isfinite, limits)), "--max-z1 and --max-z2 must be finite numbers"),
            (
                self.pareto and limits,
                "give --pareto or a budget, not both: the whole front holds the best within every "
                "budget, and `pnise show` picks it",
            ),
            (
                self.max_solutions and self.scope != "supported",
                "--max-solutions limits only a run for the corners; with --pareto or a budget, "
                "use --tolerance",
            ),
            (self.memory is not None and not self.memory > 0, "--memory must be above 0 GB"),
        ):
            if wrong:
                raise InputError(message)
