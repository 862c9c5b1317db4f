"""A filter as people write it, turned into SQL that SQLite cannot misread."""

import logging
import re
from typing import Any

import numpy as np

from ...geo.features import Features
from ..numerals import is_numeral
from .attributes import TRUTHS, numbers_in

log = logging.getLogger("pnise_mpi")
TOKEN = re.compile(
    r"""'(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^]]*]"""  # Text, and quoted names.
    r"|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?!\w)|\w+|[<>!=|]+|\S"
)
KEYWORDS = {"and", "or", "not", "in", "is", "as", "null", "like", "ilike", "between", "escape"}
# The comparisons are found in a sketch of the condition, which has one sign for each token:
# t is an attribute that holds text, n a number, q a quoted number and y a quoted true or false.
SIGNS = (
    dict.fromkeys(("=", "==", "<>", "!=", "in", "is"), "=")
    | dict.fromkeys(("<", "<=", ">", ">=", "between"), "<")
    | dict.fromkeys(("not", "(", "-", "+"), " ")
    | {"true": "n", "false": "n", ",": ","}
)
ORDERED_AS_NUMBER = re.compile(r"t(?= *< *[nq])|[nq] *< *t")
EQUATED_WITH_NUMBER = re.compile(r"t(?= *= *n)|n *= *t")
PLAIN_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d{0,3}[1-9])?")  # Python spells it the same.
TRUTH_FOR_NUMBER = re.compile(r"n *= *y(,y)*")


class Condition:
    """`sql` is the condition, and `columns` holds the values of each name in it.

    Those in `texts` compare as text, and the others as numbers.
    """

    def __init__(self, where: str, features: Features) -> None:
        self._features = features
        self.columns: dict[str, list[Any]] = {}
        self.texts: set[str] = set()
        tokens = TOKEN.findall(where)
        named = [self._attribute(*pair) for pair in zip(tokens, [*tokens[1:], ""], strict=False)]
        sketch = "".join(map(self._sign, tokens, named))
        ordered, equated = (
            {found.end() - 1 for found in pattern.finditer(sketch)}
            for pattern in (ORDERED_AS_NUMBER, EQUATED_WITH_NUMBER)
        )
        for found in re.finditer("t *< *t", sketch):
            places = found.start(), found.end() - 1
            ordered.update(places if all(self._is_numerals(named[p]) for p in places) else ())
        truths = {p for found in TRUTH_FOR_NUMBER.finditer(sketch) for p in range(*found.span())}
        for place, (token, attribute) in enumerate(zip(tokens, named, strict=True)):
            if attribute:
                tokens[place] = self._column(attribute, place in ordered, place in equated)
            elif place in truths and sketch[place] == "y":
                tokens[place] = str(TRUTHS[token[1:-1].lower()])
            elif token.startswith('"'):  # SQLite takes an unknown name in these quotes for text.
                tokens[place] = f"`{token[1:-1]}`"
            elif token.lower() == "ilike":
                tokens[place] = "MATCH"
        self.sql = " ".join(tokens)

    def _attribute(self, token: str, following: str) -> str:
        """The attribute that the token names, if any."""
        if token[0] in '"`[':
            token = token[1:-1].replace('""', '"')
        elif token[0].isdigit() or token.lower() in KEYWORDS or following == "(":
            return ""
        known = sorted([*self._features.fields, "fid"], key=lambda name: name != token)
        return next((name for name in known if name.lower() == token.lower()), "")

    def _values(self, attribute: str) -> np.ndarray:
        return self._features.fields.get(attribute, self._features.ids)

    def _sign(self, token: str, attribute: str) -> str:
        if attribute:
            return "n" if self._values(attribute).dtype.kind in "biuf" else "t"
        if token.startswith("'"):
            return "q" if is_numeral(token[1:-1]) else "y" if token[1:-1].lower() in TRUTHS else "."
        return "n" if is_numeral(token) else SIGNS.get(token.lower(), ".")

    def _is_numerals(self, attribute: str) -> bool:
        return all(is_numeral(str(v).strip()) for v in self._values(attribute) if v is not None)

    def _column(self, attribute: str, is_ordered: bool, is_equated: bool) -> str:
        name, values = f"column {len(self.columns)}", self._values(attribute)
        if values.dtype.kind in "biuf":
            # Through text, a float32 field's 0.1 stays 0.1.
            values = values.astype(str).astype(float) if values.dtype == np.float32 else values
            self.columns[name] = values.tolist()
            return f"`{name}`"
        texts = [None if value is None else str(value) for value in values]
        if is_ordered or is_equated:
            self.columns[name] = self._as_numbers(attribute, texts, is_ordered)
        else:
            self.columns[name] = texts
            if not all(text is None or PLAIN_NUMBER.fullmatch(text) for text in set(texts)):
                self.texts.add(name)
        return f"`{name}`"

    def _as_numbers(self, attribute: str, texts: list[Any], is_ordered: bool) -> list[Any]:
        """Other text is unequal to every number, and neither above nor below any."""
        where = f"{self._features.source}, attribute {attribute}"
        numbers = numbers_in(texts, where)
        others = [place for place in np.flatnonzero(np.isnan(numbers)).tolist() if texts[place]]
        if others:
            log.warning(
                "%s: %s is text that the filter compares with a number, but %r is no number%s",
                *(self._features.where(others[0]), attribute, texts[others[0]]),
                f" (so too {len(others) - 1:,} more)" * (len(others) > 1),
            )
        values = numbers.tolist()
        for place in () if is_ordered else others:
            values[place] = texts[place]
        return values
