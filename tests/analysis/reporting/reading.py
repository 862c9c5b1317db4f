"""What a reader sees on the page."""

import base64
import io
import json
import re
import time

import numpy as np
from PIL import Image


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def map_picture(page):
    settle(page)
    return page.evaluate("document.getElementById('map').toDataURL()")


def map_pixels(page):
    """(rows, columns, 3)."""
    picture = Image.open(io.BytesIO(base64.b64decode(map_picture(page).split(",")[1])))
    return np.asarray(picture.convert("RGB"), int)


def point_at(page, right, down):
    """What the page says of the place this many pixels from the map's middle."""
    box = page.locator("#map").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2 + right, box["y"] + box["height"] / 2 + down)
    return page.inner_text("#pointer").replace("\N{NO-BREAK SPACE}", " ")


def cell_at(page, right, down):
    return tuple(map(int, re.search(r"cell (\d+),(\d+)", point_at(page, right, down)).groups()))


def until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def shown(page):
    return int(page.inner_text("#chosen").split()[1])


def table(page, name):
    """Each row's cells by its title."""
    rows = page.evaluate(
        f"[...document.querySelectorAll('#{name} tbody tr')]"
        ".map(row => [...row.cells].map(cell => cell.textContent))"
    )
    titles = page.evaluate(
        f"[...document.querySelectorAll('#{name} tbody th')]"
        ".map(cell => (cell.querySelector('button') ?? cell).textContent)"
    )
    return {title: row[1:] for title, row in zip(titles, rows, strict=True)}


def figure(text):
    return float(text.split()[0].replace(",", "").replace("\N{MINUS SIGN}", "-").rstrip("%"))


def download(page, button):
    """The file's name and its text."""
    if hasattr(page, "download"):
        name, content = page.download(button)
    else:
        with page.expect_download() as started:
            page.click(button)
        name, content = started.value.suggested_filename, started.value.path().read_bytes()
    return name, content.decode("utf-8-sig")


def downloaded(page, button):
    return download(page, button)[1]


def features(page, button):
    return json.loads(downloaded(page, button))["features"]
