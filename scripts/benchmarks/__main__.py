import argparse
import os
import pkgutil
import sys
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from pnise_mpi.analysis.showing.text_tables import as_markdown

from .measuring import ON_REQUEST, Bench, Row, Section
from .revisions import check_out, revision


def find_sections() -> dict[str, Section]:
    """A section is any public function in this folder that turns a `bench` into rows."""
    found: dict[str, Section] = {}
    for file in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if file.name.startswith("_"):
            continue
        for name, value in vars(import_module(f".{file.name}", __package__)).items():
            is_section = getattr(value, "__annotations__", None) == SIGNATURE and name[0] != "_"
            if is_section and found.setdefault(name, value) is not value:
                raise SystemExit(f"two sections are called {name}")
    return found


SIGNATURE = {"bench": Bench, "return": Iterator[Row]}
SECTIONS = find_sections()
USUAL = [section for section in SECTIONS.values() if section not in ON_REQUEST]

parser = argparse.ArgumentParser(
    "scripts/benchmark", description="Print Markdown tables. PNISE_DATA adds the paper's cases."
)
parser.add_argument(
    "sections",
    nargs="*",
    help=f"of {', '.join(SECTIONS)} (default: all but {', '.join(s.__name__ for s in ON_REQUEST)})",
)
parser.add_argument("--quick", action="store_true", help="small synthetic inputs, once each")
parser.add_argument("--repeats", type=int, default=5)
parser.add_argument(
    "--against",
    metavar="REVISION",
    help="a git revision to run beside the working tree, in turns (default section: revision)",
)
options = parser.parse_args()
if unknown := set(options.sections) - SECTIONS.keys():
    parser.error(f"unknown sections: {', '.join(sorted(unknown))}")
if not options.against and any("revision" in name for name in options.sections):
    parser.error("the revision sections need --against")

data = os.environ.get("PNISE_DATA")
with tempfile.TemporaryDirectory() as folder:
    bench = Bench(Path(folder), 1000, options.repeats, Path(data).resolve() if data else None)
    if options.quick:
        bench = Bench(Path(folder), 160, 1, None)
    if options.against:
        bench.other_tree = check_out(options.against, bench.folder)
    usual = [revision] if options.against else USUAL
    for section in [SECTIONS[name] for name in options.sections] or usual:
        print(f"Measuring {section.__name__} ...", file=sys.stderr)
        rows = list(section(bench))
        table = (
            as_markdown(rows, digits=3) if rows else "Skipped: it needs PNISE_DATA and no --quick."
        )
        print(f"## {section.__doc__}\n\n{table}\n", flush=True)
