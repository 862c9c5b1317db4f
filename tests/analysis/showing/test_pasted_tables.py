"""The manual's tables are today's. No tie can change the numbering of corners or a whole front."""

import re
import shlex
from pathlib import Path

import pytest

from tests.processes import DATA, ROOT

SHOWN = re.compile(r"(pnise show .*)\n```\n\n```text\n((?s:.*?))```")


@pytest.mark.parametrize("page", ["choosing", "walkthrough"])
def test_the_tables_are_what_show_prints(pnise, tmp_path, page):
    (tmp_path / "data").symlink_to(DATA)
    text = (ROOT / f"docs/{page}.md").read_text().partition("## Repeating the paper")[0]
    text = text[: list(SHOWN.finditer(text))[-1].end()].replace("\\\n", "")
    for content, name in re.findall(r"printf '(.*)' > (.*)", text):
        Path(name).write_text(content.replace("\\n", "\n"))
    for command in re.findall(r"pnise ((?:costs|solve) .*)", text):
        pnise(*shlex.split(command))
    for command, table in SHOWN.findall(text):
        printed = pnise(*shlex.split(command)[1:]).out
        # Routes that tie may take the same moves in another order, and so turn differently.
        width = next(line.index("angles") for line in table.splitlines() if "angles" in line)
        assert all(line[:width] in printed for line in table.splitlines()), printed
