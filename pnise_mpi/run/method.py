"""What a run needs of the method that solves its queries."""

from collections.abc import Sequence
from typing import Protocol

from ..nise.plan import Plan
from ..nise.protocol import QueryState
from ..result import Frontier, Result
from ..storage.result_file import SavedHints


class WatchedState(QueryState, Protocol):
    """A query's state, as the progress bar and the reason for stopping read it."""

    @property
    def lacks_memory(self) -> bool: ...
    def count(self) -> int: ...
    def error(self) -> float: ...
    def closed_share(self) -> float: ...


class Method(Protocol):
    """It lives on rank 0, and turns states into a result and back."""

    plan: Plan

    @property
    def states(self) -> Sequence[WatchedState]: ...

    def restore(self, previous: Result, hints: SavedHints) -> None:
        """Take up a stopped run, before any task is handed out."""

    def frontiers(self) -> list[Frontier]:
        """What has been found so far."""

    def saving_seconds(self) -> float:
        """A quick guess at how long `frontiers` and their writing take, if that may be long."""

    def saved_hints(self) -> SavedHints:
        """What would speed up a resume, as far as it can be saved quickly."""
