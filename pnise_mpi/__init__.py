"""Exact trade-offs between objectives, for routes and other problems, in parallel.

The names in `__all__` are the public interface; the subpackages are not.
"""

from importlib import import_module
from typing import Any

__version__ = "0.3.0"

# Imported on first use, so that a worker or `--help` loads only what it needs.
_HOMES = {
    "solve": "run.solve",
    "load": "storage.result_file",
    "rank": "parallel.connect",
    "Result": "result",
    "Frontier": "result",
    "Route": "result",
    "PniseError": "errors",
    "InputError": "errors",
    "NoSolutionError": "errors",
    "SolverError": "errors",
    "raster_problem": "problems.raster",
    "graph_problem": "problems.graph",
    "sparse_problem": "problems.graph",
    "networkx_problem": "problems.networkx_graph",
    "assignment_problem": "problems.assignment",
    "spanning_tree_problem": "problems.spanning_tree",
    "transportation_problem": "problems.flow",
    "flow_problem": "problems.flow",
    "linear_problem": "problems.linear",
    "custom_problem": "problems.custom",
    "read_problem": "inputs.reading",
    "make_costs": "inputs.cost_layers",
    "burn_costs": "inputs.vector_costs",
    "combine_costs": "inputs.combined_costs",
    "show": "analysis.showing.summary",
    "export": "analysis.exporting.export",
    "plot": "analysis.showing.figure",
    "crossings": "analysis.comparing.crossings",
    "detours": "analysis.comparing.detours",
    "score": "analysis.lines.score",
    "alternatives": "analysis.lines.alternatives",
    "report": "analysis.reporting.page",
    "verify": "analysis.proving.verify",
    "scaling": "analysis.scaling.study",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
