"""A filter's SQL condition, evaluated by SQLite on the decoded attributes of any format."""

import logging
import re
import unicodedata
from contextlib import closing
from functools import lru_cache, partial
from typing import Any

from ...errors import InputError
from ...geo.features import Features
from .conditions import Condition

log = logging.getLogger("pnise_mpi")
DATE = re.compile(r"^(\d{4})[/-](\d\d)[/-](\d\d)(?:[T ](?=\d\d:)|$)")


def passing(features: Features, where: str) -> list[int]:
    """The positions of the features that meet the condition."""
    import sqlite3

    condition = Condition(where, features)
    try:
        exact = _select(condition, len(features), fold=False)
        loose = _select(condition, len(features), fold=True) if condition.texts else exact
    except (sqlite3.Error, UnicodeError) as error:
        raise InputError(
            f"{features.source}: cannot apply the filter ({error}). Text needs 'single quotes', "
            f"and the attributes are: {', '.join(features.fields) or 'none'}"
        ) from None
    if doubtful := sorted({*exact} ^ {*loose}):
        log.warning(
            "%s: letter case decides whether it passes the filter%s; ILIKE ignores case",
            features.where(doubtful[0]),
            f" (so too {len(doubtful) - 1:,} more)" * (len(doubtful) > 1),
        )
    return exact


def _select(condition: Condition, count: int, fold: bool) -> list[int]:
    import sqlite3

    columns = condition.columns
    # A column that compares with numbers must make a quoted '230' a number too.
    titles = [
        f"`{name}` {'TEXT COLLATE spelling' if name in condition.texts else 'NUMERIC'}"
        for name in columns
    ]
    with closing(sqlite3.connect(":memory:")) as database:
        database.create_collation("spelling", partial(_compare, fold))
        for arguments in (2, 3):
            database.create_function("like", arguments, partial(_like, fold))
        database.create_function("match", 2, partial(_like, True))
        # SQLite's own know only ASCII.
        database.create_function("lower", 1, lambda text: text and str(text).lower())
        database.create_function("upper", 1, lambda text: text and str(text).upper())
        database.execute(f"CREATE TABLE features ({', '.join(['`#`', *titles])})")
        database.executemany(
            f"INSERT INTO features VALUES (?{', ?' * len(columns)})",
            zip(range(count), *columns.values(), strict=True),
        )
        found = database.execute(f"SELECT `#` FROM features WHERE ({condition.sql})")
        return sorted(index for (index,) in found)


@lru_cache(1 << 12)
def _plain(text: str, fold: bool) -> str:
    """One spelling for each accent and each date."""
    text = DATE.sub(r"\1-\2-\3 ", unicodedata.normalize("NFC", text))
    return text.casefold() if fold else text


def _compare(fold: bool, first: str, second: str) -> int:
    first, second = _plain(first, fold), _plain(second, fold)
    return (first > second) - (first < second)


def _like(fold: bool, pattern: Any, value: Any, escape: str = "") -> bool | None:
    if pattern is None or value is None:
        return None
    text = unicodedata.normalize("NFC", str(value))
    return bool(_wildcards(str(pattern), escape, fold).fullmatch(text))


@lru_cache
def _wildcards(pattern: str, escape: str, fold: bool) -> re.Pattern[str]:
    signs = re.findall(
        f"{re.escape(escape)}.|." if escape else ".", unicodedata.normalize("NFC", pattern), re.S
    )
    parts = ({"%": ".*", "_": "."}.get(sign, re.escape(sign[-1])) for sign in signs)
    return re.compile("".join(parts), re.DOTALL | (re.IGNORECASE if fold else 0))
