"""The files of web/, joined into one page."""

import base64
import hashlib
import re
from pathlib import Path
from typing import Any

from .packing import pack

WEB = Path(__file__).parent / "web"
# The scripts share one scope. As it loads, each may use only what those before it define.
SCRIPTS = (
    "common/*.js",
    "model/routes.js",
    "model/lines.js",
    "model/limits.js",
    "model/frontier.js",
    "model/trade_off.js",
    "model/envelope.js",
    "model/state.js",
    "model/address.js",
    "chart/*.js",
    "weights/*.js",
    "map/*.js",
    "panels/*.js",
    "main.js",
)
STYLES = tuple(
    f"styles/{name}.css"
    for name in ("base", "controls", "chart", "map", "tables", "layout", "print")
)


def html_page(data: dict[str, Any]) -> str:
    script = _joined(SCRIPTS)
    parts = {
        "STYLE": _joined(STYLES),
        "SCRIPT": script,
        # The page's security policy lets this one script run, and allows no connection.
        "SCRIPT_HASH": base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        "DATA": pack(data),
    }
    return re.sub(r"\{\{(\w+)\}\}", lambda found: parts[found[1]], _joined(("page.html",)))


def _joined(patterns: tuple[str, ...]) -> str:
    paths = (path for pattern in patterns for path in sorted(WEB.glob(pattern)))
    return "\n".join(path.read_text("utf-8") for path in paths)
