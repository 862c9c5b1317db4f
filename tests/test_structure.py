"""The rules that keep the package easy to change, and its promises."""

import ast
import inspect
import sys
from pathlib import Path

import pytest

import pnise_mpi
from tests.processes import ROOT, run

PACKAGE = ROOT / "pnise_mpi"
# A part may import only from those before it.
ORDER = """
errors memory nise geo result paths problems parallel progress storage formats inputs run analysis
cli __main__
"""
PATHS_ORDER = """
caching compiling jit vectors networks exact teams tiles corridors hulls rehearsal solver
front simplex
"""


def imports(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            home = path.relative_to(ROOT).parts[: -node.level] if node.level else ()
            yield ".".join([*home, *filter(None, [node.module])])


@pytest.mark.parametrize(
    ("package", "order"), [("pnise_mpi", ORDER), ("pnise_mpi.paths", PATHS_ORDER)]
)
def test_imports_point_one_way(package, order):
    folder, order = ROOT.joinpath(*package.split(".")), order.split()
    for path in set(folder.rglob("*.py")) - {folder / "__init__.py"}:
        own = order.index(Path(path.relative_to(folder).parts[0]).stem)
        inside = (name for name in imports(path) if name.startswith(f"{package}."))
        used = {name.removeprefix(f"{package}.").split(".")[0] for name in inside}
        assert all(order.index(part) <= own for part in used), path


def test_one_module_imports_mpi_and_one_part_numba():
    def users(library):
        paths = (p for p in PACKAGE.rglob("*.py") if any(n.startswith(library) for n in imports(p)))
        return {str(path.relative_to(PACKAGE)) for path in paths}

    assert users("mpi4py") == {"parallel/mpi.py"}
    assert {Path(path).parts[0] for path in users("numba")} == {"paths"}


def test_a_worker_starts_without_the_heavy_libraries(tmp_path):
    script = "import sys, pnise_mpi.cli.main, pnise_mpi.cli.commands.solve; print(*sys.modules)"
    loaded = set(run([sys.executable, "-c", script], tmp_path)[0].split())
    assert not loaded & {"scipy", "h5py", "rasterio", "matplotlib", "pyproj", "highspy", "numba"}


def test_the_manual_lists_every_public_name_and_argument():
    manual = "\n".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    for name in pnise_mpi.__all__:
        value = getattr(pnise_mpi, name)
        assert f"`{name}" in manual
        if inspect.isfunction(value):
            (line,) = (line for line in manual.splitlines() if line.startswith(f"| `{name}("))
            assert all(argument in line for argument in inspect.signature(value).parameters), name
