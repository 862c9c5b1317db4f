"""Numbers as spreadsheets write them: either decimal mark, with or without thousands marks."""

import re
import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ..errors import InputError

SPACES = " \xa0\u202f\u2009'\u2019"
OTHER_MARK = {".": ",", ",": "."}
# A number under each decimal mark; the other mark and spaces may only group thousands.
FORMS = {
    mark: re.compile(
        rf"[+-]?(?:(?:[1-9]\d{{0,2}}(?:[{other}{SPACES}]\d{{3}})+|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)"
        r"(?:e[+-]?\d+)?|[+-]?(?:inf|infinity|nan)",
        re.IGNORECASE | re.ASCII,
    )
    for mark, other in OTHER_MARK.items()
}
TO_PYTHON = {m: str.maketrans(m, ".", other + SPACES) for m, other in OTHER_MARK.items()}


def is_numeral(token: str) -> bool:
    return any(form.fullmatch(token.replace("\u2212", "-")) for form in FORMS.values())


def usual_mark(delimiter: str) -> str:
    """Spreadsheets separate by semicolons where the comma is the decimal mark."""
    return "," if delimiter == ";" else "."


def load_columns(lines: Any, columns: Any, delimiter: str | None = None) -> np.ndarray:
    """Plain numbers at C speed. Raises ValueError for one that does not fit its column's type."""
    with warnings.catch_warnings():
        # Early NumPy 2 reads 1.5 as the integer 1, with only this warning.
        warnings.simplefilter("error", DeprecationWarning)
        return np.loadtxt(lines, columns, comments=None, delimiter=delimiter, ndmin=1)


def parse_numerals(
    tokens: Sequence[str], delimiter: str, decimal: str | None, where: Callable[[int], str]
) -> np.ndarray:
    """All of a file's numbers at once, since one of them may settle what the others mean.

    `where` names the place of a token, for messages.
    """
    joined = "".join(tokens)
    is_plain = joined.isascii() and "_" not in joined
    if is_plain and ("." not in joined or (decimal or usual_mark(delimiter)) == "."):
        try:
            return np.array(tokens, np.float64)
        except ValueError:
            pass
    tokens = [token.replace("\u2212", "-") for token in tokens]
    mark = decimal or _decimal_mark(tokens, delimiter, where)
    for index, token in enumerate(tokens):
        if not FORMS[mark].fullmatch(token):
            fault = f"{token[:30]!r} is not a number" if token else "a number is missing"
            if is_numeral(token):
                fault += f" with {mark!r} as the decimal mark, which the file otherwise uses"
            raise InputError(f"{where(index)}: {fault}")
    return np.array([token.translate(TO_PYTHON[mark]) for token in tokens], np.float64)


def _decimal_mark(tokens: Sequence[str], delimiter: str, where: Callable[[int], str]) -> str:
    doubtful = None
    for index, token in enumerate(tokens):
        if "," in token or "." in token:
            fitting = [mark for mark, form in FORMS.items() if form.fullmatch(token)]
            if len(fitting) == 1:
                return fitting[0]
            if fitting and doubtful is None:
                doubtful = index
    usual = usual_mark(delimiter)
    if doubtful is not None and OTHER_MARK[usual] in tokens[doubtful]:
        raise InputError(
            f"{where(doubtful)}: {tokens[doubtful]!r} could have a decimal or a thousands mark; "
            "say which with --decimal . or --decimal ,"
        )
    return usual
