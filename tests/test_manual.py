"""Runs the commands and the code that the manual shows."""

import re
import shutil
import sys

import pytest

import pnise_mpi
from pnise_mpi.cli.arguments import COMMANDS
from pnise_mpi.cli.main import main
from tests.processes import DATA, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
OPTION = r"--[a-z][\w-]*\w(?![\w-])"  # Whole, and not cut at the end of a line.


def stem(page):
    return page.stem


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.mark.launches
@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh")], ids=stem)
def test_commands(tmp_path, page):
    """Blocks marked sh are run; those marked console need a cluster, or are this suite."""
    shutil.copytree(DATA, tmp_path / "data", ignore=shutil.ignore_patterns("eispc"))
    run(["bash", "-e", "-c", "".join(blocks(page, "sh"))], tmp_path)
    assert len(list(tmp_path.iterdir())) > 1


@pytest.mark.launches
@pytest.mark.slow
def test_the_readmes_first_command(tmp_path):
    own_venv = {"PNISE_VENV": sys.prefix, "RANKS": "2"}
    if sys.prefix == sys.base_prefix:
        pytest.skip("scripts/run would install into a Python that is not a venv")
    out, err = run([ROOT / "scripts/run"], tmp_path, env=own_venv)
    assert "synthetic" in err and "2 ranks" in out and "pnise show pnise-example.h5" in out


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=stem)
def test_code(tmp_path, monkeypatch, page):
    shutil.copytree(DATA, tmp_path / "data", ignore=shutil.ignore_patterns("eispc"))
    monkeypatch.chdir(tmp_path)
    layers, ends = ("data/impact.asc", "data/construction.asc"), ((59, 0), (0, 79))
    problem = pnise_mpi.read_problem(*layers, source_cell=ends[0], target_cell=ends[1])
    pnise_mpi.solve(problem, "run.h5")  # Pages about results take this file as given.
    exec("".join(blocks(page, "python")), {})


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in PAGES:
        for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text()):
            target = page.parent / name if name else page
            assert target.exists() and (not anchor or anchor in anchors(target)), (
                page,
                name,
                anchor,
            )


@pytest.mark.parametrize("command", COMMANDS)
def test_every_option_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    documented = set(re.findall(OPTION, "".join(page.read_text() for page in PAGES)))
    options = set(re.findall(OPTION, capsys.readouterr().out)) - {"--help"}
    assert options and not options - documented
