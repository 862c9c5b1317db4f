"""The budget box, the address and the downloads, in Chromium and in Firefox."""

import csv
import io
import json

import pytest

import pnise_mpi
from tests.analysis.reporting.reading import download, shown, table, until

TYPED = {
    "290,5": "290.5",
    "8.5M": "8,500,000",
    "$125,000,000": "125,000,000",
    "1.250,5": "1,250.5",
    "1 250": "1,250",
    "3e2": "300",
}


@pytest.fixture(scope="module")
def pairs(pairs_problem):
    return pnise_mpi.solve(pairs_problem)


def address(page):
    return page.evaluate("location.hash")


def paste(page, text):
    page.evaluate(f"location.hash = {json.dumps(text)}")


def test_the_budget_box_reads_numbers_as_people_type_them(opened_in_each, run_file):
    page = opened_in_each(run_file)
    for typed, meant in TYPED.items():
        page.fill("#budget-limit", typed)
        assert f"construction at most {meant}." in page.inner_text("#budget-answer")
        box = "document.getElementById('budget-limit')"
        assert page.evaluate(f"{box}.scrollWidth <= {box}.clientWidth")
    page.fill("#budget-limit", "8.5 apples")
    assert page.inner_text("#budget-answer").startswith("Not a number")

    page.fill("#budget-limit", "200")
    page.select_option("#budget-objective", index=0)
    assert page.input_value("#budget-limit") == "200"
    assert shown(page) == (pnise_mpi.load(run_file).z1 <= 200).sum() - 1


def test_back_brings_the_readers_own_list_back(opened_in_each, run_file):
    page = opened_in_each(run_file, shortlist=4)
    own = list(table(page, "shortlist"))
    page.fill("#budget-limit", "300")
    until(lambda: "max-z2=300" in address(page))
    paste(page, "route=1&list=1,2")
    until(lambda: list(table(page, "shortlist")) == ["1", "2"])
    assert page.input_value("#budget-limit") == ""
    page.go_back()
    until(lambda: list(table(page, "shortlist")) == own)
    assert len(own) == 4 and page.input_value("#budget-limit") == "300"


def test_each_pair_keeps_its_work_through_a_reload(opened_in_each, pairs):
    page, seen = opened_in_each(pairs), []
    page.select_option("#units", "mi")
    for pair in (0, 1):
        page.select_option("#pair", index=pair)
        page.click("#pin")
        page.fill("#budget-limit", str(pairs.frontiers[pair].z2[2] + 0.01))
        page.click("#list")
        page.click("#shortlist th:nth-child(3) button")
        seen.append(page.inner_text("#workspace"))
    until(lambda: address(page).count("sort") == 2)
    page.reload()
    page.wait_for_selector("#page")
    for pair in (1, 0):
        page.select_option("#pair", index=pair)
        assert page.inner_text("#workspace") == seen[pair] and "Difference" in seen[pair]


def test_what_does_not_fit_in_an_address_is_said(opened_in_each, pairs):
    page = opened_in_each(pairs, "#pair=nowhere&route=0")
    assert "pair=nowhere" in page.inner_text("#misfits") and "knee" in page.inner_text("#chosen")
    paste(page, "route=999&pin=x&list=1,-4&max-z2=NaN&preference=7&sort=9&min-z1=5")
    until(lambda: list(table(page, "shortlist")) == ["1"])
    for misfit in (
        "route=999",
        "pin=x",
        "list=-4",
        "max-z2=NaN",
        "preference=7",
        "sort=9",
        "min-z1",
    ):
        assert misfit in page.inner_text("#misfits")
    paste(page, "max-z2=1")
    until(lambda: page.input_value("#budget-limit") == "1")
    assert page.inner_text("#budget-answer").startswith("Nothing fits")
    assert not page.is_visible("#misfits")


def test_downloads_are_what_export_writes(opened_in_each, pairs, tmp_path):
    choices = {"pair": "south line", "shortlist": 3, "preference": 0.9}
    page = opened_in_each(pairs, **choices)
    for suffix in ("csv", "geojson"):
        pnise_mpi.export(pairs, tmp_path / f"export.{suffix}", **choices)

    def cells(text):
        rows = csv.reader(io.StringIO(text))
        return [[cell.removesuffix(".0") for cell in row] for row in rows]

    name, text = download(page, "#shortlist-csv")
    assert name == "south-line-shortlist.csv" and "best for preference" in text
    assert cells(text) == cells((tmp_path / "export.csv").read_text())
    name, text = download(page, "#shortlist-download")
    expected = json.loads((tmp_path / "export.geojson").read_text())["features"]
    assert name == "south-line-shortlist.geojson"
    for part in ("properties", "geometry"):
        assert [f[part] for f in json.loads(text)["features"]] == [f[part] for f in expected]
