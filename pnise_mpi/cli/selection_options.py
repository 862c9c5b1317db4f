"""The options that choose among a result's solutions."""

import argparse
import re
from typing import Any

from ..result import MOST_OBJECTIVES
from .shared_options import FLAG, integers, plain_number


def numbers(text: str) -> list[float]:
    try:
        return [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers such as 5,1,1, not {text!r}") from None


def printed_cost(text: str) -> float:
    """A cost may be copied from a table, with the commas between its thousands."""
    is_grouped = re.fullmatch(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text)
    return plain_number(text.replace(",", "") if is_grouped else text)


def add_selection(parser: Any) -> None:
    add = parser.add_argument_group(
        "choosing routes, or another problem's solutions",
        "Each choice adds its routes to those of the others, and with no choice all are taken. "
        "z1 is the first objective, z2 the second, and so on.",
    ).add_argument
    add("--pair", metavar="NAME", help="look only at this pair of a run with many pairs")
    add(
        "--routes",
        type=integers,
        metavar="I,J,...",
        help="the routes that have these numbers in show's table",
    )
    add("--supported", **FLAG, help="the routes that are best for some weighted sum of objectives")
    add(
        "--extreme", **FLAG, help="the corners: the routes that are the only best for some such sum"
    )
    add("--ends", **FLAG, help="the route that is best in each objective")
    add("--knee", **FLAG, help="the balanced route, which is best when all objectives matter alike")
    add(
        "--alpha",
        type=float,
        metavar="A",
        help="with two objectives, the route with the least A*z1 + (1-A)*z2, for A from 0 to 1",
    )
    add(
        "--weights",
        type=numbers,
        metavar="W1,W2,...",
        help="the route with the least W1*z1 + W2*z2 + ...",
    )
    add(
        "--preference",
        type=numbers,
        metavar="P1,P2,...",
        help="like --weights, with each objective first divided by its range, so that equal "
        "numbers treat them alike whatever their units; with two objectives, P means P,1-P",
    )
    for side, words in (("max", "at most"), ("min", "at least")):
        for place in range(1, MOST_OBJECTIVES + 1):
            text = f"the route best in z{1 + (place == 1)} among those whose z{place} is {words} X"
            if place == 3:
                text = f"likewise, and so on up to --{side}-z{MOST_OBJECTIVES}"
            add(
                f"--{side}-z{place}",
                type=printed_cost,
                metavar="X",
                help=text if place <= 3 else argparse.SUPPRESS,
            )
    add(
        "--shortlist",
        type=int,
        metavar="N",
        help="the N routes that differ from each other most on the map",
    )
