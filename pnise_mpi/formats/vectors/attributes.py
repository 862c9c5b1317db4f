"""Numbers and truth values that a file stores as text."""

from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ..numerals import is_numeral, parse_numerals

TRUTHS = {"true": 1, "t": 1, "yes": 1, "y": 1, "false": 0, "f": 0, "no": 0, "n": 0}


def numbers_in(texts: Sequence[str | None], where: str) -> np.ndarray:
    """NaN for a text that is no number."""
    distinct = {text: str(text or "").strip().lower() for text in dict.fromkeys(texts)}
    numerals = [word for word in distinct.values() if is_numeral(word)]
    try:
        values = parse_numerals(numerals, ",", None, lambda _: where).tolist()
    except InputError as error:
        cause = str(error).partition("; say which")[0]
        raise InputError(f"{cause}; it holds text, so store it as numbers") from None
    known = TRUTHS | dict(zip(numerals, values, strict=True))
    return np.array([known.get(distinct[text], np.nan) for text in texts], np.float64)
