"""Whether a stopped run is the one that is being asked for."""

from ..errors import InputError
from ..nise.geometry import Probe, Weight
from ..nise.hull import WRONG
from ..nise.protocol import perform
from ..nise.tasks import Solve, Solver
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


def require_same_answers(previous: Result, solver: Solver, path: FilePath) -> None:
    """No checksum covers the data of a user's own solver, so ask it again."""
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
