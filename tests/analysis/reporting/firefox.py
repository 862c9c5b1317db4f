"""Firefox behind the few calls of a Playwright page that the tests of both browsers make."""

import json
from contextlib import contextmanager

# No host name is looked up, and none of the browser's own services starts.
QUIET = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.trr.mode": 5,
    "app.normandy.enabled": False,
    "browser.region.update.enabled": False,
    "browser.safebrowsing.downloads.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}
PATIENCE = 30


@contextmanager
def firefox_tab(geckodriver, downloads):
    from selenium import webdriver

    options = webdriver.FirefoxOptions()
    options.add_argument("-headless")
    saving = {
        "browser.download.folderList": 2,
        "browser.download.dir": str(downloads),
        "browser.download.alwaysOpenPanel": False,
    }
    for name, value in (QUIET | saving).items():
        options.set_preference(name, value)
    with webdriver.Firefox(options, webdriver.FirefoxService(geckodriver)) as driver:
        driver.set_window_size(1280, 940)
        yield FirefoxTab(driver, downloads)


class FirefoxTab:
    def __init__(self, driver, downloads):
        self._driver, self._downloads = driver, downloads
        self.goto, self.reload, self.go_back = driver.get, driver.refresh, driver.back

    def _find(self, selector):
        return self._driver.find_element("css selector", selector)

    def _wait(self, condition):
        from selenium.webdriver.support.wait import WebDriverWait

        return WebDriverWait(self._driver, PATIENCE, 0.03).until(lambda _: condition())

    def evaluate(self, expression):
        return self._driver.execute_script(f"return {expression}")

    def wait_for_selector(self, selector):
        self._wait(lambda: self._find(selector).is_displayed())

    def inner_text(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).innerText")

    def input_value(self, selector):
        return self._find(selector).get_property("value")

    def is_visible(self, selector):
        return self._find(selector).is_displayed()

    def click(self, selector):
        self._find(selector).click()

    def fill(self, selector, text):
        from selenium.webdriver import Keys

        self._find(selector).send_keys(Keys.CONTROL, "a")
        self._find(selector).send_keys(text)

    def select_option(self, selector, value=None, index=None):
        from selenium.webdriver.support.select import Select

        options = Select(self._find(selector))
        options.select_by_index(index) if value is None else options.select_by_value(value)

    def download(self, button):
        """The file's name and its bytes."""

        def finished():
            files = list(self._downloads.iterdir())
            return (
                len(files) == 1 and files[0].suffix != ".part" and files[0].stat().st_size and files
            )

        self.click(button)
        (path,) = self._wait(finished)
        content = path.read_bytes()
        path.unlink()
        return path.name, content
