"""Numbers, lengths and counts as a person reads them."""

import math
import re
from collections.abc import Sequence

from ..result import Description

DIGITS = 6
LARGEST_PLAIN = 1e12
ROUNDING = 1e-12  # Values this close, relatively, differ only by the rounding of a long sum.


def number(value: float, digits: int = DIGITS, lean: float = 0) -> str:
    """2,055.00 or 20,462: about `digits` digits, and no exponent at everyday sizes.

    A `lean` of 1 rounds up, and one of -1 rounds down.
    """
    if not math.isfinite(value):
        return str(value)
    if value and not 1e-4 <= abs(value) < LARGEST_PLAIN:
        return f"{rounded(value, last_place(value, digits), lean):.{digits}g}"
    return _plain(value, 0 if value == round(value) else _decimals(value, digits), lean)


def column(values: Sequence[float], digits: int = DIGITS, lean: float = 0) -> list[str]:
    """Numbers of like size get the same decimals, so that they line up."""
    sizes = [abs(value) for value in values]
    if not (sizes and 1e-4 <= max(sizes) < min(LARGEST_PLAIN, 10 * min(sizes))):
        return [number(value, digits, lean) for value in values]
    are_whole = all(value == round(value) for value in values)
    decimals = 0 if are_whole else _decimals(max(sizes), digits)
    return [_plain(value, decimals, lean) for value in values]


def as_typed(*values: float) -> str:
    """The shortest text that reads back as exactly these numbers."""
    return ",".join(repr(float(value)).removesuffix(".0") for value in values)


def rounded(value: float, decimals: int, lean: float = 0) -> float:
    nearest = round(value, decimals)
    if (value - nearest) * lean <= ROUNDING * abs(nearest):
        return nearest
    return round(nearest + lean * 10.0**-decimals, decimals)


def last_place(value: float, digits: int) -> int:
    """How many decimals give a value this many digits; negative if it has more before the point."""
    return digits - 1 - math.floor(math.log10(abs(value) or 1))


def _plain(value: float, decimals: int, lean: float) -> str:
    return f"{rounded(value, decimals, lean) + 0.0:,.{decimals}f}"


def _decimals(value: float, digits: int) -> int:
    return max(last_place(value, digits), 0)


def distance(metres: float) -> str:
    return f"{number(metres / 1000, 4)} km" if metres >= 1000 else f"{number(metres, 3)} m"


def counted(count: int, thing: str) -> str:
    plural = thing + ("es" if thing.endswith(("s", "ch")) else "s")
    return f"{count:,} {thing if count == 1 else plural}"


def noun(description: Description) -> str:
    return "route" if description.ends else "solution"


def listed(words: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def objective_keys(description: Description) -> tuple[str, ...]:
    return tuple(f"z{place}" for place in range(1, len(description.objectives) + 1))


def objective_names(description: Description) -> tuple[str, ...]:
    """The objectives' own names, unless those would not tell them apart."""
    names = tuple(description.objectives)
    return names if all(names) and len(set(names)) == len(names) else objective_keys(description)


def in_words(marks: str, description: Description) -> str:
    """Marks such as "best z1", with the objectives' own names."""
    names = objective_names(description)
    return re.sub(rf"\bz([1-{len(names)}])\b", lambda found: names[int(found[1]) - 1], marks)
