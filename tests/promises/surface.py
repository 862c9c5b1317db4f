"""What a program can rely on in the installed pnise_mpi, as one fact a line.

To record a release, run this on it and keep the output beside this file:

    python tests/promises/surface.py > tests/promises/VERSION.txt

It uses only the public interface and `main`, so that it runs on any release.
"""

import argparse
import csv
import inspect
import io
import json
import tempfile
from contextlib import redirect_stdout, suppress
from functools import partial
from pathlib import Path
from unittest import mock

import pnise_mpi
from pnise_mpi.cli.main import main

RESULTS = Path(__file__).parent.parent / "results_v1"
DATA = RESULTS.parent.parent / "data"
REQUIRES = " requires "  # Facts of this form may go, but not come.
VALUE_COUNTS = {0: [0], None: [1], "?": [0, 1], "+": [1, "many"], "*": [0, 1, "many"]}


def facts():
    with tempfile.TemporaryDirectory() as folder:
        found = [*_names(), *_returned_objects(), *_commands(), *_outputs(Path(folder))]
    return sorted(set(found))


def _names():
    for name in pnise_mpi.__all__:
        value = getattr(pnise_mpi, name)
        yield f"{name} exists"
        if inspect.isclass(value) and issubclass(value, BaseException):
            yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-1])
            yield f"{name} has exit code {value.exit_code}"
        else:
            yield from _signature(name, value)


def _signature(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        argument, kind = parameter.name, parameter.kind
        if argument.startswith("_"):
            continue
        if kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name} takes more arguments, {kind.description}"
            continue
        if kind is not parameter.KEYWORD_ONLY:
            yield f"{name} takes {argument} at position {place}"
        if kind is not parameter.POSITIONAL_ONLY:
            yield f"{name} takes {argument} by name"
        if parameter.default is parameter.empty:
            yield f"{name}{REQUIRES}{argument}"
        else:
            yield f"{name} has the default {argument}={parameter.default!r}"


def _returned_objects():
    """A problem is left out: it is only for handing to `solve` and `verify`."""
    problem = pnise_mpi.raster_problem([[1, 2], [3, 4]], [[4, 3], [1, 1]], (0, 0), (1, 1), radius=0)
    result = pnise_mpi.solve(problem)
    study = pnise_mpi.scaling(result, project=[2])
    for name, value in {
        "Result": result,
        "Frontier": result.frontiers[0],
        "Route": result.solutions[0],
        "show()": pnise_mpi.show(result),
        "verify()": pnise_mpi.verify(result, problem=problem),
        "scaling()": study,
    }.items():
        yield from _attributes(name, value)
    yield from _keys("Result.info", result.info)
    yield from _keys("scaling().rows", study.rows)
    yield from _keys("show()", json.loads(json.dumps(pnise_mpi.show(result))))
    yield from (f"Result.trace has the field {field}" for field in result.trace.dtype.names)


def _attributes(name, value):
    builtins = [base for base in type(value).__mro__ if base.__module__ == "builtins"]
    yield from (f"{name} is a {base.__name__}" for base in builtins[:-1])
    if isinstance(value, tuple):  # Unpacking it would break if it grew.
        yield f"{name} has {len(value)} items"
    own = {attribute for attribute in dir(value) if not attribute.startswith("_")}
    own |= {"__len__", "__bool__", "__str__"} & set(vars(type(value)))
    for attribute in own - {a for base in builtins for a in dir(base) if a != "__str__"}:
        yield f"{name}.{attribute} exists"
        if inspect.ismethod(member := getattr(value, attribute, None)):
            yield from _signature(f"{name}.{attribute}", member)


def _keys(path, value):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key} exists"
            yield from _keys(f"{path}.{key}", item)
    elif isinstance(value, list):
        for item in value:
            yield from _keys(f"{path}[]", item)


def _parser(*command):
    with (
        mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as print_help,
        suppress(SystemExit),
    ):
        main([*command, "--help"])
    return print_help.call_args.args[0]


def _commands():
    yield from _options("pnise", _parser())
    (commands,) = (action.choices for action in _parser()._actions if action.dest == "command")
    for command in commands:
        yield from _options(f"pnise {command}", _parser(command))
    for action in _parser("solve")._actions:
        if action.option_strings and _is_known(pnise_mpi.read_problem, action.dest):
            yield f"read_problem takes {action.dest} by name"
    graph = pnise_mpi.load(RESULTS / "graph.h5")
    for action in _parser("show")._actions:
        if action.option_strings and _is_known(partial(pnise_mpi.show, graph), action.dest):
            yield f"show takes {action.dest} by name"


def _options(command, parser):
    yield f"{command} exists"
    positionals = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        for flag in action.option_strings or [f"argument {positionals.index(action)}"]:
            if action.required:
                yield f"{command}{REQUIRES}{flag}"
            for count in VALUE_COUNTS.get(action.nargs, [action.nargs]):
                yield f"{command} {flag} takes {count} value(s)"
            yield from (f"{command} {flag} accepts {choice}" for choice in action.choices or ())
            if isinstance(action, argparse._AppendAction):
                yield f"{command} {flag} is repeatable"
            if action.nargs == "?":
                yield f"{command} {flag} alone means {action.const}"


def _is_known(function, option):
    """Whether the function treats the option otherwise than a name that it has never heard of."""

    def complaint(name):
        try:
            function(**{name: 1})
        except (TypeError, pnise_mpi.PniseError) as error:
            return str(error)
        return ""

    return not complaint(option).startswith(complaint("unheard_of").replace("unheard_of", option))


def _printed(*arguments):
    with redirect_stdout(io.StringIO()) as output:
        assert main([str(argument) for argument in arguments]) == 0
    return output.getvalue()


def _columns(name, text):
    for place, column in enumerate(next(csv.reader(io.StringIO(text)))):
        yield f"{name} has {column} as column {place}"


def _outputs(folder):
    for kind in ("raster", "pairs", "graph", "assignment", "linear", "custom"):
        result, table = RESULTS / f"{kind}.h5", folder / f"{kind}.csv"
        yield from _keys(f"show --json ({kind})", json.loads(_printed("show", result, "--json")))
        _printed("export", result, "-o", table)
        yield from _columns(f"export to CSV ({kind})", table.read_text(encoding="utf-8-sig"))
    _printed("export", RESULTS / "raster.h5", "--ends", "-o", folder / "lines.geojson")
    yield from _keys("export to GeoJSON", json.loads((folder / "lines.geojson").read_text()))
    yield from _columns(
        "scaling to CSV", _printed("scaling", RESULTS / "raster.h5", "--format=csv")
    )
    for kind, files in {
        "raster": ["impact.asc", "construction.asc"],
        "graph": ["roads.csv"],
        "assignment": ["assignment-1.csv", "assignment-2.csv"],
        "spanning-tree": ["towns.csv"],
        "transportation": [f"transport-{part}.csv" for part in ("1", "2", "supply", "demand")],
        "min-cost-flow": ["flow-arcs.csv", "flow-nodes.csv"],
        "linear": ["knapsack.mop"],
    }.items():
        ends = {"raster": {"pairs": DATA / "pairs.csv"}, "graph": {"source": 1, "target": 2}}
        with suppress(pnise_mpi.InputError):
            pnise_mpi.read_problem(*(DATA / f for f in files), problem=kind, **ends.get(kind, {}))
            yield f"pnise solve --problem accepts {kind}"


if __name__ == "__main__":
    print(*facts(), sep="\n")
