"""Recognising the LP formats, which are not read, in order to say so."""

import re

from ..errors import InputError
from ..storage.atomic import FilePath

_SENSE = r"(?:max|min)(?:imi[sz]e|imum)?"
# CPLEX's form, which most solvers write, has section words; lp_solve's has "max: ...;".
_OBJECTIVE = re.compile(rf"(?im)^[ \t]*{_SENSE}(?:[ \t]*\r?$|[ \t]+(?:multi-objectives|[\w.]+ ?:))")
_SECTION = re.compile(r"(?im)^[ \t]*(?:subject to|such that|st|s\.t\.|bounds|end)\b")
_LP_SOLVE = re.compile(rf"(?im)^[ \t]*{_SENSE}[ \t]*:[^;,]*;[^<>]*[<>]=?[^;,]*;")


def is_lp(text: str) -> bool:
    has_sections = _OBJECTIVE.search(text) and (_SECTION.search(text) or text.startswith("\\"))
    return bool(has_sections or _LP_SOLVE.search(text))


def refuse_lp(path: FilePath, text: str) -> None:
    if is_lp(text) or str(path).lower().removesuffix(".gz").endswith(".lp"):
        raise InputError(
            f"{path}: this is a model in LP format, and only MPS is read. Have your modelling tool "
            "write it as an MPS file with an N row for each objective"
        )
