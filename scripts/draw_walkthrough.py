"""Runs the walk-through's commands, and keeps its figures and a picture of its report in docs/.

Run it as python -m scripts.draw_walkthrough. It needs Playwright, and Chromium on the PATH.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def photograph(page_file: Path, address: str, picture: Path) -> None:
    chromium = shutil.which("chromium") or sys.exit("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(offline=True, viewport={"width": 1600, "height": 872})
        page.goto(page_file.as_uri() + address)
        page.wait_for_selector("#scale-label")
        page.screenshot(path=picture)


def keep(picture: Path, name: str, width: int) -> None:
    image = Image.open(picture).convert("RGB")
    image.thumbnail((width, width), Image.Resampling.LANCZOS)
    image.save(DOCS / name, optimize=True)


def main() -> None:
    text = (DOCS / "walkthrough.md").read_text("utf-8")
    commands = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    (address,) = re.findall(r"`line\.html(#.+?)`", text)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT / "data", folder / "data", ignore=shutil.ignore_patterns("eispc"))
        subprocess.run(["bash", "-e", "-c", commands], cwd=folder, check=True)
        photograph(folder / "line.html", address, folder / "report.png")
        keep(folder / "report.png", "report.png", 1600)
        keep(folder / "line.png", "walkthrough.png", 1500)
        keep(folder / "three.png", "three-perspectives.png", 1100)


if __name__ == "__main__":
    main()
