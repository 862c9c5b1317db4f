"""A worker: another rank, or the master's second thread."""

from typing import Any, NamedTuple

from ..nise.protocol import Clock, Reply, perform
from .signals import StopSignals
from .waiting import wait_for
from .world import World


class Delivery(NamedTuple):
    reply: Reply
    signal: str = ""  # A signal that reached this rank, and perhaps no other.


def serve(world: World, solver: Any, clock: Clock, signals: StopSignals) -> None:
    """Answer the master's tasks until it sends None."""
    while task := wait_for(world.poll, world.help)[1]:
        reply = perform(solver, task, clock)
        reply.rank = world.rank
        del task  # Its corridor goes before the master makes room for the reply's.
        world.send(Delivery(reply, signals.received), 0)
        del reply
