"""KML and KMZ as Google Earth saves them."""

import zipfile
from pathlib import Path

import pytest

from pnise_mpi import InputError
from pnise_mpi.formats.vectors import read_features, sidecars

POINT = "<Point><coordinates>-88, 37, 0</coordinates></Point>"
PICTURE = (
    "<GroundOverlay><name>scan</name><LatLonBox><north>38</north><south>37</south><east>-87</east>"
    f"<west>-88</west></LatLonBox></GroundOverlay><PhotoOverlay>{POINT}</PhotoOverlay>"
)


def kml(*parts):
    return f'\n<kml xsi:undeclared="x"><Document><name>all</name>{"".join(parts)}</Document></kml>'


def mark(name, content=POINT):
    return f"<Placemark><name>{name}</name>{content}</Placemark>"


def folder(name, *parts):
    return f"<Folder><name>{name}</name>{''.join(parts)}</Folder>"


def link(address):
    return f"<NetworkLink><name>linked</name><Link><href>{address}</href></Link></NetworkLink>"


def ring(low, high):
    points = f"{low},{low} {high},{low}\n\t{high},{high} {low},{high}"
    return f"<LinearRing><coordinates>{points}</coordinates></LinearRing>"


def pack(path, members):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)


@pytest.fixture(params=["a.kml", "a.kmz"])
def saved(request):
    def save(*parts):
        Path("a.kml").write_text(kml(*parts))
        pack("a.kmz", {"files/unlinked.kml": kml(mark("X")), "Doc.KML": kml(*parts)})
        return request.param

    return save


def names(name):
    return "".join(read_features(name).distinct_names())


def test_placemarks_keep_their_order_and_folders_their_contents(saved, caplog):
    old = folder("2023", mark("B"), folder("Marsh", mark("C"), PICTURE))
    path = saved(mark("A"), old, mark("D"), folder("2024", folder("Marsh", mark("E"))), mark("F"))
    assert names(path) == names(f"{path}:all") == names(f"{path}:a") == "ABCDEF"
    assert (names(f"{path}:2023"), names(f"{path}:2024/marsh")) == ("BC", "E")
    assert not caplog.text
    assert names(f"{path}:Marsh") == "CE" and "2 folders have that name" in caplog.text
    with pytest.raises(InputError, match="no layer 'Fen'; it has all, 2023, Marsh, 2024"):
        names(f"{path}:Fen")
    with pytest.raises(InputError, match="pictures are not read"):
        names(saved(PICTURE))


def test_geometries(saved):
    inner = f"<innerBoundaryIs>{ring(1, 2)}{ring(3, 5)}</innerBoundaryIs>"
    inner += f"<innerBoundaryIs>{ring(6, 9)}</innerBoundaryIs>"
    park = f"<Polygon><outerBoundaryIs>{ring(0, 10)}</outerBoundaryIs>{inner}</Polygon>"
    track = "<gx:Track><gx:coord>1 2 0</gx:coord><gx:coord>4 6 0</gx:coord></gx:Track>"
    both = f"<MultiGeometry>{park}<MultiGeometry>{track}</MultiGeometry></MultiGeometry>"
    shapes = read_features(saved(mark("A", park), mark("B", track), mark("C", both))).shapes
    assert [shape.area for shape in shapes] == [86, 0, 86]
    assert shapes[1].length == 5 == shapes[2].length - shapes[0].length
    with pytest.raises(InputError, match=r"feature 2 \('B'\): its geometry is damaged"):
        read_features(saved(mark("A"), mark("B", POINT.replace(",", ";"))))


def test_attributes(saved):
    data = (
        '<ExtendedData><Data name="use"><displayName>Use</displayName><value>{}</value></Data>'
        '<SchemaData schemaUrl="#s"><SimpleData name="price">{}</SimpleData></SchemaData>'
        "</ExtendedData>" + POINT
    )
    schema = '<Schema id="s"><SimpleField name="price" type="float"/></Schema>'
    marks = mark("A", data.format("fen", 2.5)), mark("B", data.format("farm", 10))
    path = saved(schema, folder("land", *marks))
    assert read_features(path).field("price").tolist() == [2.5, 10]
    assert names(f"{path}::use = 'fen'") == names(f"{path}:land:price < 3") == "A"


def test_local_links_are_followed_and_others_reported(caplog):
    Path("beside.kml").write_text(kml(mark("C"), link("a.kmz"), link("more.kmz")))
    pack("more.kmz", {"doc.kml": kml(mark("D"))})
    inner = kml(mark("B"), link("../doc.kml"), link("../../beside.kml"))
    links = map(link, ["files\\two%20words.kml", "https://example.invalid/x.kml", "lost.kml"])
    pack("a.kmz", {"doc.kml": kml(mark("A"), *links, mark("E")), "files/two words.kml": inner})
    assert names("a.kmz") == "ABCDE"
    assert "x.kml is left out, since nothing is fetched" in caplog.text
    assert "lost.kml is left out, since there is no such file" in caplog.text
    assert {file.name for file in sidecars("a.kmz")} - {"a.kmz"} == {"beside.kml", "more.kmz"}


def test_damaged_files_are_named():
    Path("cut.kml").write_text(kml(mark("A"))[:-20])
    pack("none.kmz", {"scan.png": "x"})
    Path("cut.kmz").write_bytes(Path("none.kmz").read_bytes()[:-9])
    causes = {"cut.kml": "not a readable", "none.kmz": "it holds no .kml", "cut.kmz": "the zip"}
    for path, cause in causes.items():
        with pytest.raises(InputError, match=f"^{path}: {cause}"):
            read_features(path)
