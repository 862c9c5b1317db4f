"""Whether an MPS model's objectives are maximised, which each tool says in its own way."""

import logging
import re
from dataclasses import dataclass, field

from ..errors import InputError
from ..storage.atomic import FilePath

log = logging.getLogger("pnise_mpi")
SECTIONS = ("OBJSENSE", "OBJSENS", "OBJSEN")
SENSE = r"(max|min)(?:imi[sz]e|imum|imi[sz]ation)?"
# PuLP writes "*SENSE:Maximize".
LABEL = r"(?:obj(?:ective)?|optimi[sz]ation|sense|direction)[\s._]*"
IN_COMMENT = re.compile(rf"\*+\s*(?:{LABEL}){{1,2}}[:=]?\s*{SENSE}\W*", re.IGNORECASE)
# LINDO ends the model's name with "(MAX)".
IN_NAME = re.compile(rf"\(\s*{SENSE}\s*\)\s*$", re.IGNORECASE)
# lp_solve and Gurobi can write a maximisation as the minimisation of its negative, and say so.
NEGATED = re.compile(r"origsense\s*=\s*'?max|max problem is converted into min", re.IGNORECASE)
MENTION = re.compile(r"\bmaximi[sz]|^\W*max\W*$", re.IGNORECASE)


def is_maximum(word: str) -> bool | None:
    """None if the word is no sense."""
    match = re.fullmatch(SENSE, word, re.IGNORECASE)
    return match[1].lower() == "max" if match else None


@dataclass
class Senses:
    """Collects what a file says; True stands for maximised."""

    declared: list[bool] = field(default_factory=list)  # In OBJSENSE: for all, or for each.
    of_row: dict[str, bool] = field(default_factory=dict)  # SAS's row types MAX and MIN.
    reversed_rows: set[str] = field(default_factory=set)  # Those with a negative weight.
    _remarked: bool | None = None
    _negated: bool = False
    _mentioned: bool = False

    def read_comment(self, line: str) -> None:
        self._remark(IN_COMMENT.fullmatch(line.strip()))
        self._negated |= bool(NEGATED.search(line))
        self._mentioned |= bool(MENTION.search(line))

    def read_name(self, line: str) -> None:
        self._remark(IN_NAME.search(line))

    def of(self, objectives: list[str], path: FilePath) -> list[bool]:
        """The senses of the rows, with a warning if the file leaves room for doubt."""
        if len(self.declared) not in (0, 1, len(objectives)):
            raise InputError(f"{path}: OBJSENSE takes MIN or MAX, once or once for each objective")
        if doubt := self._doubt():
            log.warning("%s: %s; --maximize settles it", path, doubt)
        general = (self.declared or [bool(self._remarked)]) * len(objectives)
        return [
            self.of_row.get(row, sense) != (row in self.reversed_rows)
            for row, sense in zip(objectives, general, strict=False)
        ]

    def _remark(self, match: re.Match[str] | None) -> None:
        if match and self._remarked is None:
            self._remarked = is_maximum(match[1])

    def _doubt(self) -> str:
        if self.declared and self._remarked not in (None, *self.declared):
            return "OBJSENSE is followed, though a comment or the NAME line says the opposite"
        if self.declared or self._remarked is not None or self.of_row or self.reversed_rows:
            return ""
        if self._negated:
            return (
                "a comment says that a maximised objective was written negated; all objectives "
                "are minimised as they stand, so its values are reported negated"
            )
        if self._mentioned:
            return "all objectives are minimised, though a comment speaks of maximising"
        return ""
