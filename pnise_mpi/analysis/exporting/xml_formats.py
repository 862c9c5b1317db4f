"""KML and KMZ for Google Earth, and GPX for field receivers."""

import io
import re
import zipfile
from collections.abc import Iterator
from html import escape
from itertools import count, takewhile
from typing import Any

from ...errors import InputError
from ...storage.atomic import FilePath, replacing
from ..showing.solution_rows import Row
from ..wording import distance, number
from .shapes import Drawing, Lines, Shapes

PROLOGUE = '<?xml version="1.0" encoding="UTF-8"?>\n'
NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
KML_TYPES = {bool: "bool", int: "int", float: "double", str: "string"}
FEW_LINES = 12


def write_kml(output: FilePath, drawing: Drawing) -> None:
    _write(output, _kml(drawing, _on_earth(output, drawing)))


def write_kmz(output: FilePath, drawing: Drawing) -> None:
    shapes = _on_earth(output, drawing)
    with (
        replacing(output) as draft,
        zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        # Google Earth reads no Zip64, so that is kept for a file that may need it.
        archive.open("doc.kml", "w", force_zip64=shapes.point_count > 6e7) as entry,
        io.TextIOWrapper(entry, "utf-8") as stream,
    ):
        stream.writelines(_kml(drawing, shapes))


def write_gpx(output: FilePath, drawing: Drawing) -> None:
    lines = _on_earth(output, drawing)
    assert isinstance(lines, Lines)
    _write(output, _gpx(drawing, lines))


def _write(output: FilePath, texts: Iterator[str]) -> None:
    with replacing(output) as draft, draft.open("w", encoding="utf-8") as stream:
        stream.writelines(texts)


def _on_earth(output: FilePath, drawing: Drawing) -> Shapes:
    if drawing.shapes and drawing.shapes.grid.has_lonlat:
        return drawing.shapes
    raise InputError(
        f"{output}: this format needs longitudes and latitudes, but the map is not placed on the "
        "Earth; --crs states its coordinate system, and a .gpkg file needs none"
    )


def _text(value: Any) -> str:
    """A value as XML that can only ever be read as text."""
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return escape(NOT_IN_XML.sub(lambda found: ascii(found[0])[1:-1], text))


def _known(row: Row) -> Row:
    return {name: value for name, value in row.items() if value not in (None, "")}


def _in_words(row: Row) -> Iterator[tuple[str, str]]:
    """What a person wants to read of a route."""
    for key in takewhile(row.__contains__, map("z{}".format, count(1))):
        yield row.get(f"{key}_name", key), number(row[key], lean=1)
    if row.get("length_m") is not None:
        yield "length", distance(row["length_m"])
    if row.get("share") is not None:
        yield "best for", f"{100 * row['share']:.3g}% of all preferences"
    if row.get("angles"):
        yield "angles", f"{row['angles']}, the sharpest {row['sharpest_turn']:.0f}°"
    for name, words in (("source_feature", "starts on"), ("target_feature", "ends on")):
        if row.get(name):
            yield words, row[name]


def _kml(drawing: Drawing, shapes: Shapes) -> Iterator[str]:
    yield f'{PROLOGUE}<kml xmlns="http://www.opengis.net/kml/2.2">\n'
    yield f"<Document><name>{_text(drawing.name)}</name>\n"
    width = 4 if isinstance(shapes, Lines) and len(drawing.rows) <= FEW_LINES else 2
    for colour in dict.fromkeys(drawing.colours):
        backwards = colour[::-1].hex()  # KML's order is opacity, blue, green, red.
        yield (
            f'<Style id="c{colour.hex()}">'
            f"<LineStyle><color>ff{backwards}</color><width>{width}</width></LineStyle>"
            f"<PolyStyle><color>66{backwards}</color></PolyStyle>"
            "<BalloonStyle><text>$[description]</text></BalloonStyle></Style>\n"
        )
    types = {name: type(value) for row in drawing.rows for name, value in _known(row).items()}
    yield '<Schema name="attributes" id="attributes">'
    yield from (f'<SimpleField name="{n}" type="{KML_TYPES[t]}"/>' for n, t in types.items())
    yield "</Schema>\n"  # In a KMZ, GDAL would not apply it to the placemarks of a Folder.
    features = zip(drawing.rows, drawing.titles, drawing.colours, shapes.kml(), strict=True)
    for row, title, colour, geometry in features:
        # A balloon is HTML inside XML, so the names in it are escaped twice.
        cells = (f"<tr><td>{_text(n)}</td><td>{_text(v)}</td></tr>" for n, v in _in_words(row))
        balloon = f"<b>{_text(title)}</b><table>{''.join(cells)}</table>"
        data = (f'<SimpleData name="{n}">{_text(v)}</SimpleData>' for n, v in _known(row).items())
        yield (
            f'<Placemark><name>{_text(title)}</name><Snippet maxLines="0"/>'
            f"<description>{_text(balloon)}</description><styleUrl>#c{colour.hex()}</styleUrl>"
            f'<ExtendedData><SchemaData schemaUrl="#attributes">{"".join(data)}</SchemaData>'
            f"</ExtendedData>{geometry}</Placemark>\n"
        )
    yield "</Document></kml>\n"


def _gpx(drawing: Drawing, lines: Lines) -> Iterator[str]:
    """Tracks, since many receivers cut a GPX route short at a few hundred points."""
    yield (
        f'{PROLOGUE}<gpx version="1.1" creator="pnise_mpi" '
        'xmlns="http://www.topografix.com/GPX/1/1" xmlns:ogr="http://osgeo.org/gdal">\n'
    )
    tracks = lines.spelled('<trkpt lat="{1:.8f}" lon="{0:.8f}"/>\n')
    for row, title, points in zip(drawing.rows, drawing.titles, tracks, strict=True):
        words = "; ".join(f"{name}: {text}" for name, text in _in_words(row))
        data = (f"<ogr:{n}>{_text(v)}</ogr:{n}>" for n, v in _known(row).items())
        yield (
            f"<trk><name>{_text(title)}</name><desc>{_text(words)}</desc>"
            f"<extensions>{''.join(data)}</extensions>\n<trkseg>\n{points}</trkseg></trk>\n"
        )
    yield "</gpx>\n"
