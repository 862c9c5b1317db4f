"""Steps that all ranks take together, so that a failure on one leaves none waiting."""

import traceback
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any

from ..errors import InputError, Interrupted, PniseError
from ..parallel.signals import StopSignals
from ..parallel.world import World, agreed

Step = Callable[[], Any]
Spread = Callable[[Callable[[Any], Any], Sequence[Any]], list[Any]]


class InStep:
    """Every rank must call the same methods. Each raises the first failure on all of them."""

    def __init__(self, world: World, signals: StopSignals) -> None:
        self._world, self._signals = world, signals

    def each(self, step: Step | None) -> None:
        """Each rank gives its own step, if any. A signal stops it at once."""
        self._agree(_failure_of(self._world, partial(self._stoppably, step)) if step else None)

    def led(self, step: Callable[[Spread], Any]) -> None:
        """Rank 0 takes the step. It is given a `map` that the other ranks share."""
        own = self._follow if self._world.rank else lambda: self._lead(step)
        self._agree(_failure_of(self._world, own))

    def _agree(self, failure: BaseException | None) -> None:
        for first in filter(None, self._world.gather_all(failure)):
            raise agreed(first)

    def _stoppably(self, step: Step) -> None:
        with self._signals.raising():
            step()

    def _lead(self, step: Callable[[Spread], Any]) -> None:
        stoppable = ExitStack()

        def spread(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
            stoppable.close()  # A signal must not take this rank out of an exchange.
            shares = self._do_share(*self._world.broadcast((function, items)))
            for failure in filter(None, (failure for _, failure in shares)):
                raise failure
            return [shares[n % len(shares)][0][n // len(shares)] for n in range(len(items))]

        try:
            with stoppable:
                stoppable.enter_context(self._signals.raising())
                step(spread)
        finally:
            self._world.broadcast(None)

    def _follow(self) -> None:
        while work := self._world.broadcast(None):
            self._do_share(*work)

    def _do_share(self, function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        """Each rank's values and its failure."""
        world, values = self._world, list[Any]()

        def work() -> None:
            self._stoppably(lambda: values.extend(map(function, items[world.rank :: world.size])))

        failure = _failure_of(world, work)
        return world.gather_all((values, failure))


def _failure_of(world: World, step: Step) -> BaseException | None:
    try:
        step()
    except (PniseError, Interrupted) as error:
        return error
    except MemoryError as error:
        return InputError(f"out of memory ({error}); use fewer ranks a node or a smaller input")
    except Exception:
        return PniseError(f"rank {world.rank} failed:\n{traceback.format_exc().rstrip()}")
    return None
