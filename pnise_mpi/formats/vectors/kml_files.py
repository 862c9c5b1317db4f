"""The documents of a KML or KMZ file, and the local files that they link to."""

import os
import re
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ...errors import InputError
from ..text import open_bytes
from .containers import unzipped
from .text import decoded

KML_SUFFIXES = (".kml", ".kmz")
# Any scheme but file:, or a share on another machine.
ELSEWHERE = re.compile(r"(?!file:)[a-z][a-z\d+.-]+:|(file:)?[/\\]{2}(?![/\\])", re.IGNORECASE)


class Document(NamedTuple):
    element: Element
    file: Path
    name: str  # For messages.
    archive: tuple[Path, Path] | None  # The KMZ that holds it, and where that is unpacked.


def open_document(
    file: Path, name: str, unpacked: ExitStack, parent: Document | None = None
) -> Document:
    is_member = parent and parent.archive and parent.archive[1] in file.parents
    archive = parent.archive if parent and is_member else None
    with open_bytes(file) as stream:
        is_zipped = stream.read(2) == b"PK"
    if is_zipped:
        folder, members = unpacked.enter_context(unzipped(file, name, KML_SUFFIXES))
        drawings = [member for member in members if member.suffix.lower() == ".kml"]
        if not drawings:
            raise InputError(f"{name}: it holds no .kml file")
        archive = file.resolve(), folder
        file = min(drawings, key=lambda m: (len(m.parts), m.name.lower() != "doc.kml"))
    return Document(_parse(file, name), file.resolve(), name, archive)


def linked_file(link: Element, document: Document) -> Path | str:
    """The file that a NetworkLink names, or why it is left out."""
    address = link.findtext("*/href", "").strip()
    if ELSEWHERE.match(address):
        return f"its link to {address} is left out, since nothing is fetched from the network"
    plain = re.sub(r"(?i)^file:(//)?", "", address).replace("\\", "/")
    for spelling in (plain, unquote(plain.partition("#")[0])):
        for path in _places(spelling, document):
            if os.path.isfile(path):
                return path.resolve()
    return f"its link to {address} is left out, since there is no such file"


def _places(address: str, document: Document) -> list[Path]:
    if not document.archive:
        return [document.file.parent / address]
    # A KMZ counts as a folder, which ../ leads out of. Google Earth also looks beside it.
    archive, unpacked = document.archive
    folders = archive / document.file.parent.relative_to(unpacked), archive, archive.parent
    paths = (Path(os.path.normpath(folder / address)) for folder in folders)
    return [unpacked / p.relative_to(archive) if archive in p.parents else p for p in paths]


def _parse(file: Path, name: str) -> Element:
    """Tags lose their prefixes, which many files use without declaring them."""
    tree, parser = TreeBuilder(), expat.ParserCreate("UTF-8")
    parser.StartElementHandler = lambda tag, fields: tree.start(tag.rpartition(":")[2], fields)
    parser.EndElementHandler = lambda tag: tree.end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = tree.data
    tree.start("file", {})
    try:
        parser.Parse(decoded(file).lstrip(), True)
    except expat.ExpatError as error:
        raise InputError(f"{name}: not a readable vector file ({error})") from None
    top = tree.end("file")
    return top[0] if top[0].tag == "kml" else top
