"""KML and KMZ as Google Earth shows them: every placemark, in the order of the file.

GDAL's reader takes pictures for polygons, keeps one hole of several, and reorders folders.
"""

import logging
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from ...errors import InputError
from ...geo.features import Features
from .attributes import numbers_in
from .kml_files import Document, linked_file, open_document
from .kml_shapes import shape_of
from .names import VectorName, no_such_layer

log = logging.getLogger("pnise_mpi")
OWN_FIELDS = {
    "Name": "name",
    "description": "description",
    "visibility": "visibility",
    "timestamp": "TimeStamp/when",
    "begin": "TimeSpan/begin",
    "end": "TimeSpan/end",
}
NUMBER_TYPES = ("int", "uint", "short", "ushort", "float", "double", "bool")
Folders = tuple[Element, ...]  # From the outermost inwards.


class Item(NamedTuple):
    element: Element
    folders: Folders
    link: Path | str | None = None  # The file that a link leads to, or why it is left out.


def read_kml(name: VectorName, file: Path) -> Features:
    """A layer is a folder, with all that is in it."""
    items = _items(file, name.path)
    marks = [item for item in items if item.element.tag == "Placemark"]
    chosen = _folders_named(name, items) if name.layer else None

    def is_chosen(item: Item) -> bool:
        return chosen is None or not chosen.isdisjoint(item.folders)

    for item in filter(is_chosen, items):
        if isinstance(item.link, str):
            log.warning("%s: %s", name.path, item.link)
    numbers = [number for number, mark in enumerate(marks, 1) if is_chosen(mark)]
    placemarks = [marks[number - 1].element for number in numbers]
    if not placemarks:
        raise InputError(f"{name}: it has no points, lines or polygons; pictures are not read")
    fields = _fields(placemarks, [item.element for item in items], name)
    features = Features(
        str(name), np.full(len(numbers), None), np.array(numbers), fields, "EPSG:4326"
    )
    for index, placemark in enumerate(placemarks):
        try:
            features.shapes[index] = shape_of(placemark)
        except ValueError as error:
            raise InputError(
                f"{features.where(index)}: its geometry is damaged ({error})"
            ) from None
    return features


def linked_files(file: Path) -> list[Path]:
    """The other files on disk whose placemarks are read with this one's."""
    links = dict.fromkeys(item.link for item in _items(file, str(file)))
    return [link for link in links if isinstance(link, Path) and link.is_file()]


def _items(file: Path, name: str) -> list[Item]:
    with ExitStack() as unpacked:
        root = open_document(file, name, unpacked)
        return list(_walk(root.element, (), root, {file.resolve(), root.file}, unpacked))


def _walk(
    parent: Element, folders: Folders, document: Document, seen: set[Path], unpacked: ExitStack
) -> Iterator[Item]:
    for element in parent:
        inside = (*folders, element)
        if element.tag in ("Document", "Folder"):
            yield Item(element, inside)
            yield from _walk(element, inside, document, seen, unpacked)
        elif element.tag == "NetworkLink":
            link = linked_file(element, document)
            yield Item(element, inside, link)
            if isinstance(link, Path) and link not in seen:
                linked = open_document(link, f"{document.name}, {link.name}", unpacked, document)
                above = seen | {link, linked.file}
                yield from _walk(linked.element, inside, linked, above, unpacked)
        elif element.tag in ("Placemark", "Schema"):
            yield Item(element, folders)


def _folders_named(name: VectorName, items: list[Item]) -> set[Element] | None:
    """By a folder's name, or by the end of its path, as in 2024/Wetlands. None is all."""
    paths = {
        item.element: "/".join(filter(None, (_text(f, "name") for f in item.folders)))
        for item in items
        if item.element in item.folders and _text(item.element, "name")
    }
    for spelling in (str, str.casefold):
        ending = spelling(f"/{name.layer}")
        found = {folder for folder, path in paths.items() if spelling(f"/{path}").endswith(ending)}
        outermost = [
            paths[item.element]
            for item in items
            if item.element in found and found.isdisjoint(item.folders[:-1])
        ]
        if len(outermost) > 1:
            log.warning(
                "%s: %d folders have that name, and all are read: %s",
                *(name, len(outermost), ", ".join(outermost)),
            )
        if found:
            return found
    if name.layer.casefold() == Path(name.path).stem.casefold():
        return None
    names = dict.fromkeys(_text(folder, "name") or "" for folder in paths)
    raise no_such_layer(name, list(names), is_needed=False)


def _fields(
    placemarks: list[Element], others: list[Element], name: VectorName
) -> dict[str, np.ndarray]:
    rows = [_attributes(placemark) for placemark in placemarks]
    titles = dict.fromkeys(["Name", "description", *(title for row in rows for title in row)])
    fields = {title: np.array([row.get(title) for row in rows], object) for title in titles}
    schemas = (element for element in others if element.tag == "Schema")
    typed = {f.get("name", "") for s in schemas for f in s if f.get("type") in NUMBER_TYPES}
    for title in typed & fields.keys():
        texts = fields[title].tolist()
        numbers = numbers_in(texts, f"{name}, attribute {title}")
        if np.isnan(numbers).sum() == texts.count(None):
            fields[title] = numbers
    return fields


def _attributes(placemark: Element) -> dict[str, Any]:
    row = {title: _text(placemark, path) for title, path in OWN_FIELDS.items()}
    row["id"] = placemark.get("id")
    for data in placemark.iterfind("ExtendedData//*[@name]"):
        row[data.attrib["name"]] = _text(data, "value" if data.tag == "Data" else ".")
    return {title: value for title, value in row.items() if value is not None}


def _text(element: Element, path: str) -> str | None:
    return element.findtext(path, "").strip() or None
