"""`pnise verify`."""

from typing import Any

from ...analysis.proving.verify import verify
from ...errors import PniseError
from ..shared_options import FLAG, add_result

MOST_FAILURES = 20


def add_options(parser: Any) -> None:
    add_result(parser)
    add = parser.add_argument
    add(
        "--sample",
        type=int,
        metavar="N",
        help="check only N random edges of the frontier and N random triangles above them, or with "
        "three or more objectives N random vertices; every route and both ends are always checked",
    )
    add("--seed", type=int, help="a number that makes the random choices the same each time")
    add(
        "--effort",
        type=float,
        metavar="MILLIONS",
        help="how many partial routes the search for missing unsupported routes may try, "
        "in millions (default 200); it also limits the vertices checked without --sample",
    )
    add("--inputs", nargs="+", metavar="FILE", help="the input files, if they have moved")
    add("-q", "--quiet", **FLAG, help="do not show progress")


def run(options: dict[str, Any]) -> int:
    path, quiet = options["result"], options.pop("quiet", False)
    verdict = verify(**options, progress=not quiet)
    if not verdict:
        lines = verdict.failures[:MOST_FAILURES]
        if more := len(verdict.failures) - len(lines):
            lines.append(f"and {more} more")
        raise PniseError("\n  ".join([f"{path} failed verification:", *lines]))
    print(f"Verified {path}.")
    for title, sentences in (("Proved:", verdict.proved), ("Not proved:", verdict.skipped)):
        if sentences:
            print(title, *sentences, sep="\n  ")
    return 0
