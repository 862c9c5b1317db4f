"""The options of `solve` that say how to read its tables."""

from typing import Any

from .shared_options import (
    FLAG,
    add_csv_options,
    names,
)


def add_table_options(parser: Any) -> None:
    graphs = parser.add_argument_group("graphs and CSV files")
    add = graphs.add_argument
    add(
        "--columns",
        type=names,
        metavar="[SOURCE,TARGET,]COST1,COST2",
        help="the names of the columns to read, if they are not source,target,cost1,cost2",
    )
    add(
        "--cost-columns",
        type=names,
        metavar="A,B,C",
        help="the columns of one to six costs; --columns then names only SOURCE,TARGET",
    )
    add(
        "--undirected", **FLAG, help="every arc may also be travelled from its target to its source"
    )
    add(
        "--one-way",
        metavar="COLUMN",
        help="roads run both ways, except those that this column marks as one-way",
    )
    add(
        "--reverse-columns",
        type=names,
        metavar="COST1,COST2",
        help="the columns with the costs from target to source; a negative cost closes a direction",
    )
    add(
        "--merge-names",
        **FLAG,
        help="take node names that differ only in case, spacing or how a number is written as one",
    )
    add(
        "--matrix-labels",
        choices=("columns", "rows", "both", "none"),
        help="which of a matrix's columns and rows have labels, if those are numbers",
    )
    add_csv_options(graphs)
