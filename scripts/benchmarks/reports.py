"""The size of a report on three objectives, and how long it takes to write and to open."""

import shutil
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pnise_mpi

from .many_routes import three_layers
from .measuring import Bench, Row, on_request

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
DRAWN = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def reports(bench: Bench) -> Iterator[Row]:
    """A report on three objectives"""
    yield _row(bench, "od4")


@on_request
def largest_report(bench: Bench) -> Iterator[Row]:
    """A report on the corners of OD1 with three objectives, which it thins"""
    yield _row(bench, "od1")


def _row(bench: Bench, pair: str) -> Row:
    case = three_layers(bench, pair, "turned")
    result, page = bench.run(case.arguments).result, bench.folder / "report.html"
    start = time.perf_counter()
    pnise_mpi.report(result, page, overwrite=True)
    row = {
        "case": case.name,
        "corners": len(result.z1),
        "write s": time.perf_counter() - start,
    }
    return row | {"file MB": page.stat().st_size / 1e6} | _opened(page)


def _opened(page_file: Path) -> dict[str, Any]:
    """Empty without Chromium."""
    if not (chromium := shutil.which("chromium")):
        return {}
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        page = browser.new_page(offline=True)
        start = time.perf_counter()
        page.goto(page_file.as_uri())
        page.wait_for_selector("#scale-label")
        page.evaluate(DRAWN)
        return {"open s": time.perf_counter() - start, "note": page.text_content("#thinning")}
