"""Tries to refute each claim of a result, one query after another."""

from collections import defaultdict
from pathlib import Path
from typing import TypeVar

import numpy as np

from ...progress import Progress
from ...result import Frontier, Result
from .claims import TriangleClaim, WeightClaim, triangle_claims, weight_claims
from .explicit_network import Reference
from .plain_search import EFFORT_A_ROUND, EFFORT_AN_ARC, PlainSearch, TooLargeError
from .stored_values import TOLERANCE, file_faults, route_faults, value_faults
from .territory import Territory
from .verdict import Omissions, Verdict, explain

Claim = TypeVar("Claim", WeightClaim, TriangleClaim)
# One triangle may take this share of the effort that is left, so that others get their turn.
GREATEST_SHARE = 1 / 4


class Proof:
    def __init__(
        self,
        result: Result,
        territory: Territory,
        sample: int | None,
        seed: int | None,
        effort: float,
    ) -> None:
        self._result, self._territory, self._sample = result, territory, sample
        self._random, self._effort = np.random.default_rng(seed), effort
        self._verdict, self._omissions = Verdict(complete=result.complete), Omissions()
        self._too_little = -1.0  # An effort that could not even start a search.
        self._triangles_left = 0

    def run(self, file: Path | None, progress: bool) -> Verdict:
        verdict, frontiers = self._verdict, self._result.frontiers
        in_values = [value_faults(frontier, self._random) for frontier in frontiers]
        weights = self._chosen_weights()
        triangles = {} if any(in_values) else self._chosen_triangles()
        bar = Progress("Verifying", progress)
        for query, frontier in enumerate(frontiers):
            self._territory.enter(query, frontier)
            self._too_little = -1.0
            verdict.routes += len(frontier)
            faults = list(route_faults(frontier, self._territory)) or in_values[query]
            faults += file_faults(file, query, frontier) if file else []
            claims: list[WeightClaim | TriangleClaim] = [*self._affordable(query, weights[query])]
            claims += [] if faults else triangles.get(query, [])
            for done, claim in enumerate(claims):
                if bar.is_due():
                    share = (query + done / len(claims)) / len(frontiers)
                    bar.show(share, f"{verdict.weights} weights, {verdict.triangles} triangles")
                if isinstance(claim, WeightClaim):
                    faults.append(self._check_weight(frontier, claim))
                else:
                    faults.append(self._search_triangle(claim))
            pair = f"pair {frontier.name!r}: " if frontier.name else ""
            verdict.failures += [pair + fault for fault in faults if fault]
        bar.close()
        if verdict:
            explain(verdict, self._omissions, self._result)
        return verdict

    def _chosen_weights(self) -> dict[int, list[WeightClaim]]:
        frontiers = self._result.frontiers
        claims = [(query, c) for query, f in enumerate(frontiers) for c in weight_claims(f)]
        ends, edges = ([c for c in claims if c[1].is_end == wanted] for wanted in (True, False))
        self._verdict.all_weights = len(claims)
        return _by_query(ends + self._sampled(edges))

    def _chosen_triangles(self) -> dict[int, list[TriangleClaim]]:
        of_queries = [triangle_claims(frontier) for frontier in self._result.frontiers]
        claims = [(query, c) for query, own in enumerate(of_queries) for c in own or ()]
        chosen = self._sampled(claims)
        self._verdict.all_triangles, self._triangles_left = len(claims), len(chosen)
        self._omissions.not_sampled = len(claims) - len(chosen)
        self._omissions.queries_with_no_claim = of_queries.count(None)
        return _by_query(chosen)

    def _sampled(self, claims: list[tuple[int, Claim]]) -> list[tuple[int, Claim]]:
        return [claims[index] for index in self._random.permutation(len(claims))[: self._sample]]

    def _affordable(self, query: int, claims: list[WeightClaim]) -> list[WeightClaim]:
        """An envelope may have too many vertices to check them all. The ends come first."""
        frontiers = self._result.frontiers
        objectives = frontiers[query].z.shape[1]
        if objectives <= 2 or self._sample is not None:
            return claims
        each = EFFORT_A_ROUND + EFFORT_AN_ARC * self._territory.arc_count
        return claims[: objectives + int(min(self._effort / len(frontiers) / each, len(claims)))]

    def _check_weight(self, frontier: Frontier, claim: WeightClaim) -> str:
        points, weight = frontier.z, claim.weight
        stored = (points @ weight).min(initial=np.inf)

        def check(reference: Reference, query: int) -> str:
            if not claim.error:
                allowed = 0.0
            elif len(weight) == 2:  # A dominated end would inflate the stored ranges.
                allowed = claim.error * np.hypot(*weight * reference.ranges(query))
            else:
                allowed = claim.error * weight @ np.ptp(points, axis=0)
            limit = stored * (1 - TOLERANCE) - allowed
            if limit > 0 and (best := reference.least(weight, limit, query)) < limit:
                return (
                    f"{claim.subject}: at weights ({', '.join(f'{w:.6g}' for w in weight)}) a "
                    f"route costs {best:.13g}, less than {stored - allowed:.13g}"
                )
            return ""

        self._verdict.weights += 1
        return self._territory.refute(check)

    def _search_triangle(self, claim: TriangleClaim) -> str:
        effort = self._effort * max(GREATEST_SHARE, 1 / self._triangles_left)
        self._triangles_left -= 1
        if effort <= self._too_little:
            self._omissions.too_large += 1
            return ""
        search = PlainSearch(claim.limits, claim.weight, effort)

        def check(reference: Reference, query: int) -> str:
            found = search.find(reference, query)
            return f"{claim.subject}: one costs ({found[0]:.13g}, {found[1]:.13g})" if found else ""

        try:
            fault = self._territory.refute(check)
            self._verdict.triangles += 1
        except TooLargeError:
            fault = ""
            self._omissions.too_large += 1
            self._too_little = self._too_little if search.spent else effort
        self._effort -= search.spent
        return fault


def _by_query(claims: list[tuple[int, Claim]]) -> dict[int, list[Claim]]:
    grouped = defaultdict(list)
    for query, claim in claims:
        grouped[query].append(claim)
    return grouped
