"""One pair's solutions, as the page needs them."""

from typing import Any

import numpy as np

from ...result import Frontier, Result, description_of
from ..choosing.digits import cost_texts
from ..choosing.scales import ends, knee, landmarks
from ..choosing.selection import Picks, Selection
from ..lines.scoring import ScoredLine
from ..showing.route_lines import Ground
from ..showing.solution_rows import table_rows
from ..wording import number
from .colours import solution_colours
from .envelope_data import envelope_data
from .lines_data import Segments, lines_data
from .map_data import area_data
from .opening import Opening
from .parts_data import parts_data
from .route_map import opening_box, route_map
from .route_web import RouteWeb
from .run_facts import stop_facts
from .standing import found, standing
from .thinning import thinned
from .trade_off_data import trade_off_data


class Pair:
    """The page numbers the solutions that it is shown from 0, and the lines after them."""

    def __init__(
        self,
        result: Result,
        frontier: Frontier,
        picks: Picks,
        selection: Selection,
        lines: list[ScoredLine],
        ground: Ground | None,
    ) -> None:
        self.frontier, self.description = frontier, description_of(result)
        self.lines = [line for line in lines if line.pair == frontier.name]
        self.web: RouteWeb | None = None
        self._query = self.description.queries.index(frontier.name)
        self.data: dict[str, Any] = {
            "name": frontier.name,
            "complete": frontier.complete,
            "found": found(frontier),
            "scope": frontier.scope,
            **standing(result, frontier, selection.limits),
            "facts": stop_facts(self._query, self.description, ground),
            "solutions": (),
            "lines": [],
            "opening": {"chosen": None, "limits": [], "preference": None, "shortlist": []},
        }
        if len(frontier):
            self._add_solutions(result, picks, Opening(result, frontier, picks, selection), ground)

    def place_on_map(self, ground: Ground, areas: list[dict[str, Any]]) -> None:
        """All pairs lie in one of the `areas`, unless each has its own window."""
        assert self.web
        box = opening_box(self.web, self.lines, ground)
        if self.description.windows or not areas:
            areas.append(area_data(ground, self._query, box))
        self.data |= {
            **route_map(self._query, self.web, ground),
            "area": len(areas) - 1,
            "box": box.ravel().tolist(),
            "lines": lines_data(self.lines, self.web, ground) if self.lines else [],
        }

    def segments(self, ground: Ground) -> list[Segments]:
        """The steps of the routes, and then those of each line."""
        assert self.web
        return [self.web.segments(ground), *(line.segments for line in self.lines)]

    def _add_solutions(
        self, result: Result, picks: Picks, opening: Opening, ground: Ground | None
    ) -> None:
        frontier, description = self.frontier, self.description
        savers = {saving.route for line in self.lines for saving in line.savings}
        shown = thinned(
            frontier, description, opening.needed | {r for r in savers if r is not None}
        )
        place = {index: place for place, index in enumerate(shown.indices)}
        solutions, z = [frontier.solutions[index] for index in place], frontier.z[shown.indices]
        colours = solution_colours(solutions, z, ground)
        self.data |= {
            **opening.data(place),
            "solutions": self._rows(shown.indices, picks, ground),
            "values": list(np.vstack([z, *(line.z for line in self.lines)]).T),
            "texts": tuple(
                self._texts(shown.indices, objective) for objective in range(z.shape[1])
            ),
            "best": [place[index] for index in ends(frontier, description)],
            "knee": place[knee(frontier, description)],
            "colours": colours,
            "parts": parts_data(solutions, description),
        }
        if z.shape[1] == 2:
            self.data |= trade_off_data(result, frontier, opening.preference)
        else:
            self.data |= envelope_data(frontier, description, shown)
        if description.ends:
            self.web = RouteWeb(solutions)
            self.data["routes"] = self.web.packed(description, ground, colours)

    def _rows(
        self, indices: list[int], picks: Picks, ground: Ground | None
    ) -> tuple[dict[str, Any], ...]:
        """As `export` writes them. The page spells out a route's nodes itself, in less room."""
        marks = landmarks(self.frontier, self.description) | picks
        everything = {index: marks.get(index, []) for index in indices}
        rows = table_rows([(self.frontier, everything)], self.description, ground)
        if self.description.ends and not self.description.grid:
            return tuple(row | {"solution": None} for row in rows)
        return tuple(rows)

    def _texts(self, indices: list[int], objective: int) -> list[str]:
        of_lines = (float(line.z[objective]) for line in self.lines)
        return [
            *cost_texts(self.frontier, self.description, objective, indices),
            *("unknown" if np.isnan(value) else number(value, lean=1) for value in of_lines),
        ]
