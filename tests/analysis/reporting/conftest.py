"""The report is tested as it is used: in real headless browsers, with no network."""

import shutil
from functools import cache

import pytest

import pnise_mpi
from tests.analysis.reporting.firefox import firefox_tab
from tests.processes import DATA, LAYERS

CHROMIUM = (
    shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
)
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
DEVICES = {
    "desk": {"viewport": {"width": 1280, "height": 860}},
    "phone": {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True},
}


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def tabs(browser):
    """A tab for each kind of device, and their troubles. Opening a tab is what takes the time."""
    troubles = []

    @cache
    def tab(device):
        page = browser.new_page(offline=True, **DEVICES[device])
        page.on("pageerror", troubles.append)
        page.on("console", lambda message: troubles.append(message.text))
        page.on("request", lambda r: r.url.startswith(("file:", "blob:")) or troubles.append(r.url))
        return page

    return tab, troubles


def open_in(page, folder, result, address, options):
    """Each report has a name of its own, or the browser would only change its address."""
    path = folder / f"report-{len(list(folder.glob('*.html')))}.html"
    pnise_mpi.report(result, path, **options)
    page.goto(path.as_uri() + address)
    page.wait_for_selector("#page")
    return page


@pytest.fixture
def opened(tabs, tmp_path):
    """Writes a report and opens it. Any error, warning or request for the network fails."""
    tab, troubles = tabs
    troubles.clear()

    def open_report(result, address="", device="desk", **options):
        tab(device).mouse.move(0, 0)
        return open_in(tab(device), tmp_path, result, address, options)

    yield open_report
    assert not troubles


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    if not (shutil.which("firefox") and (geckodriver := shutil.which("geckodriver"))):
        pytest.skip("Firefox and geckodriver are not both on the PATH")
    with firefox_tab(geckodriver, tmp_path_factory.mktemp("downloads")) as tab:
        yield tab


@pytest.fixture(params=["chromium", "firefox"])
def opened_in_each(request, tmp_path):
    """As `opened`, once in each browser."""
    if request.param == "chromium":
        return request.getfixturevalue("opened")
    tab = request.getfixturevalue("firefox")
    return lambda result, address="", **options: open_in(tab, tmp_path, result, address, options)


@pytest.fixture(scope="package")
def pairs_problem():
    return pnise_mpi.read_problem(*LAYERS, pairs=DATA / "pairs.csv")
