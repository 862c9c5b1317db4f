"""Whether a stopped run is the one that is being asked for."""

from typing import Any

import numpy as np

from ..errors import InputError
from ..nise.envelope.tasks import Question, Weigh
from ..nise.geometry import Probe, Weight
from ..nise.hull import WRONG
from ..nise.protocol import perform
from ..nise.tasks import Solve
from ..result import Description, Result, description_of, probes_of
from ..storage.atomic import FilePath


def require_same_inputs(previous: Result, description: Description, path: FilePath) -> None:
    old = description_of(previous)
    if old.fingerprint == description.fingerprint:
        return
    known = {entry["sha256"] for entry in old.inputs}
    changed = [entry["name"] for entry in description.inputs if entry["sha256"] not in known]
    cause = "its inputs, end points or options were different"
    if changed and known:
        cause = f"{' and '.join(changed)} changed, or it had other inputs"
    elif known and old.request == description.request:
        cause = "its files are unchanged, but this version reads them differently"
    elif rules := [
        f"{name.replace('_', ' ')} (then {old.rules.get(name, 'not set')})"
        for name in sorted(old.rules | description.rules)
        if old.rules.get(name) != description.rules.get(name)
    ]:
        cause = f"these rules have changed: {', '.join(rules)}"
    raise InputError(f"{path}: cannot resume: {cause}; use --overwrite or another -o")


def require_same_answers(previous: Result, solver: Any, path: FilePath) -> None:
    """No checksum covers the data of a user's own solver, so ask it again."""
    if len(description_of(previous).objectives) != 2:
        return _require_within_bounds(previous, solver, path)
    lenient = solver.accuracy._replace(relative=solver.accuracy.relative * WRONG)
    probes = probes_of(previous.frontiers[0])
    for w1, w2, z1, z2, _ in probes[:: max((len(probes) - 1) // 2, 1)].tolist():
        old = Probe(Weight(w1, w2), z1, z2)
        reply = perform(solver, Solve(0, old.weight), float)
        if reply.failure:
            raise reply.failure
        (new,) = reply.outcome.probes
        if lenient.beats(old.weight, old, new) or lenient.beats(old.weight, new, old):
            raise InputError(f"{path}: cannot resume: the optimum at weights {(w1, w2)} changed")


def _require_within_bounds(previous: Result, solver: Any, path: FilePath) -> None:
    """An optimum must still lie between its floor and the best solution that was found."""
    frontier = previous.frontiers[0]
    points, floors = frontier.z * description_of(previous).signs, probes_of(frontier)
    for *weights, floor in floors[:: max(len(floors) // 3, 1)].tolist():
        reply = perform(solver, Weigh(0, [Question(tuple(weights), -np.inf)]), float)
        if reply.failure:
            raise reply.failure
        value = np.dot(reply.outcome[0][0].z, weights)
        noise = WRONG * solver.accuracy.relative * (np.abs(points).max(axis=0) @ weights)
        if not floor - noise <= value <= (points @ weights).min() + noise:
            raise InputError(f"{path}: cannot resume: the optimum at weights {(*weights,)} changed")
