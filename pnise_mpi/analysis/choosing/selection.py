"""Choosing among a frontier's solutions."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...errors import InputError
from ...result import Description, Frontier, Result, description_of
from ...storage.atomic import FilePath
from ...storage.result_file import load
from ..wording import as_typed, counted, in_words, listed, noun, objective_names
from .caveats import limits_caveat, warn_if_incomplete
from .digits import cost_texts
from .limits import LIMIT_NAMES, Limits
from .scales import (
    Preference,
    Weights,
    best_at,
    ends,
    knee,
    landmarks,
    normalised,
    preference_weights,
    preferred,
    spelled_out,
    values_of,
)
from .shortlist import shortlist

log = logging.getLogger("pnise_mpi")
Source = Result | FilePath
# The chosen solutions' indices, ascending, with the reasons for each.
Picks = dict[int, list[str]]
Chosen = list[tuple[Frontier, Picks]]
WEIGHT_OPTIONS = ("alpha", "weights", "preference")


def opened(source: Source) -> Result:
    return source if isinstance(source, Result) else load(source)


def path_of(source: Source) -> FilePath:
    return "" if isinstance(source, Result) else source


@dataclass
class Selection:
    """Each field adds its solutions. With none set, all are chosen."""

    pair: str | None = None
    routes: Sequence[int] | None = None
    supported: bool = False
    extreme: bool = False
    ends: bool = False
    knee: bool = False
    alpha: float | None = None
    weights: Sequence[float] | None = None
    preference: Preference | None = None
    limits: Limits = field(default_factory=Limits)
    shortlist: int | None = None

    @classmethod
    def of(cls, options: dict[str, Any], description: Description) -> "Selection":
        """From the keyword arguments of a public function, which this checks."""
        others = {name: value for name, value in options.items() if name not in LIMIT_NAMES}
        selection = cls(**others, limits=Limits(**options))
        if isinstance(selection.routes, int | np.integer):
            selection.routes = [int(selection.routes)]
        if selection.shortlist is not None and selection.shortlist < 1:
            raise InputError("--shortlist must be at least 1")
        count = len(description.objectives)
        for name in WEIGHT_OPTIONS:
            if (given := getattr(selection, name)) is not None:
                setattr(selection, name, _checked_weights(name, given, count))
        for name, limit in zip(selection.limits.given, selection.limits, strict=True):
            flag = f"--{name.replace('_', '-')}"
            if math.isnan(limit.value):
                raise InputError(f"{flag} must be a number")
            if limit.objective >= count:
                raise InputError(f"{flag}: this result has only {counted(count, 'objective')}")
        return selection

    @property
    def is_everything(self) -> bool:
        values = (value for name, value in vars(self).items() if name not in ("pair", "limits"))
        return not self.limits.given and all(value is None or value is False for value in values)

    def asked_weights(self, frontier: Frontier) -> list[Weights]:
        """The plain weights that `alpha`, `weights` and `preference` state. Each adds up to 1."""
        plain = [given for given in (self.alpha, self.weights) if given is not None]
        asked = [normalised(spelled_out(given)) for given in plain]
        if self.preference is not None:
            asked.append(preference_weights(frontier, self.preference))
        return asked

    def without_weights(self) -> "Selection":
        return replace(self, alpha=None, weights=None, preference=None)


def _checked_weights(name: str, given: Any, count: int) -> float | list[float]:
    try:
        weights = np.array(given, float).ravel()
    except (TypeError, ValueError):
        raise InputError(f"--{name} takes numbers, not {given!r}") from None
    if name != "weights" and count == 2 and len(weights) == 1:
        if not 0 <= weights[0] <= 1:
            raise InputError(f"--{name}, the weight of the first objective, must lie from 0 to 1")
        return float(weights[0])
    example = as_typed(5, *[1] * (count - 1))
    if name == "alpha":
        raise InputError(f"--alpha is one weight for two objectives; use --weights {example}")
    if len(weights) != count:
        raise InputError(
            f"--{name} needs a number for each objective, and this result has {count}; "
            f"for example, --{name} {example}"
        )
    if not (np.isfinite(weights).all() and weights.min() >= 0 and weights.any()):
        raise InputError(f"--{name} needs finite numbers that are not negative, and not all 0")
    return list(weights.tolist())


def select(
    result: Result, options: dict[str, Any], path: FilePath = ""
) -> tuple[Selection, Chosen]:
    """`path` is the result's file, for a message that says how to extend it."""
    description = description_of(result)
    selection = Selection.of(options, description)
    frontiers = [f for f in result.frontiers if selection.pair in (None, f.name)]
    if not frontiers:
        names = ", ".join(repr(frontier.name) for frontier in result.frontiers[:20])
        raise InputError(f"there is no pair {selection.pair!r}; the pairs are {names}")
    chosen = [(f, picks_of(f, description, selection) if len(f) else {}) for f in frontiers]
    if not any(picks for _, picks in chosen) and (found := [f for f in frontiers if len(f)]):
        advice = limits_caveat(result, found, selection.limits, path)
        raise InputError(f"{_nothing_fits(found[0], description)}\n{advice}".rstrip())
    _warn_of_unmet([frontier for frontier in frontiers if len(frontier)], selection, description)
    return selection, chosen


def _warn_of_unmet(found: list[Frontier], selection: Selection, description: Description) -> None:
    """A choice that picks nothing would otherwise go unseen among those that do."""
    thing, limits = noun(description), selection.limits
    lacks = {}
    if limits.given:
        wanted = f"no {thing} found has {in_words(str(limits), description)}"
        lacks[wanted] = [f.name for f in found if not limits.allow(f).any()]
    for index in () if selection.routes is None else selection.routes:
        lacks[f"there is no {thing} {index}"] = [f.name for f in found if not 0 <= index < len(f)]
    for lack, pairs in lacks.items():
        if pairs:
            others = f" or {counted(len(pairs) - 1, 'other')}" * (len(pairs) > 1)
            log.warning("%s%s", lack, f" for pair {pairs[0]!r}{others}" if pairs[0] else "")


def select_and_warn(source: Source, result: Result, options: dict[str, Any]) -> Chosen:
    """For a command that writes a file, and so has no text of its own to put a caveat in."""
    selection, chosen = select(result, options, path_of(source))
    warn_if_incomplete(result)
    frontiers = [frontier for frontier, _ in chosen]
    if doubt := limits_caveat(result, frontiers, selection.limits, path_of(source)):
        log.warning("%s", doubt)
    return chosen


def _nothing_fits(frontier: Frontier, description: Description) -> str:
    spans, values = [], values_of(frontier)
    for objective, name in enumerate(objective_names(description)):
        extremes = [int(values[objective].argmin()), int(values[objective].argmax())]
        least, most = cost_texts(frontier, description, objective, extremes)
        spans.append(f"{name} {'from' if objective else 'runs from'} {least} to {most}")
    which = "supported " * (frontier.scope == "supported") + noun(description)
    numbers = f"they are numbered 0 to {len(frontier) - 1}"
    return f"no {which} fits that choice: {listed([numbers, *spans])}"


def picks_of(frontier: Frontier, description: Description, selection: Selection) -> Picks:
    reasons = _picked_for_a_reason(frontier, description, selection)
    is_picked = _picked_plainly(frontier, description, selection)
    is_picked[[index for index, _ in reasons]] = True
    marks = landmarks(frontier, description)
    chosen = {index: marks.get(index, []) for index in np.flatnonzero(is_picked).tolist()}
    for index, reason in reasons:
        chosen[index] = [*chosen[index], reason]
    return chosen


def _picked_plainly(
    frontier: Frontier, description: Description, selection: Selection
) -> np.ndarray:
    count = len(frontier)
    is_picked = np.full(count, selection.is_everything)
    for index in () if selection.routes is None else selection.routes:
        if 0 <= index < count:
            is_picked[index] = True
        elif len(description.queries) == 1:
            raise InputError(
                f"there is no {noun(description)} {index}; they are numbered 0 to {count - 1}"
            )
    if selection.supported:
        is_picked |= frontier.supported
    if selection.extreme:
        is_picked |= frontier.extreme
    if selection.ends:
        is_picked[ends(frontier, description)] = True
    if selection.knee:
        is_picked[knee(frontier, description)] = True
    return is_picked


def _picked_for_a_reason(
    frontier: Frontier, description: Description, selection: Selection
) -> list[tuple[int, str]]:
    picks = []
    for name, best in zip(WEIGHT_OPTIONS, (best_at, best_at, preferred), strict=True):
        if (given := getattr(selection, name)) is not None:
            reason = f"best for {name} {as_typed(*np.ravel(given))}"
            picks.append((best(frontier, description, given), reason))
    if (within := selection.limits.best(frontier, description)) is not None:
        picks.append((within, f"best with {selection.limits}"))
    if selection.shortlist:
        picks += [(i, "shortlist") for i in shortlist(frontier, description, selection.shortlist)]
    return picks
