"""A filter means the same in every format."""

from pathlib import Path

import numpy as np
import pytest

from pnise_mpi import InputError
from pnise_mpi.formats.vectors import read_features
from tests.vector_files import write_features

FIELDS = {
    "name": ["A", "B", "C", "D"],
    "kv": ["69", "230", "1000", None],
    "least": ["100", "100", "900", "1"],
    "code": ["007", "7", "n/a", "10"],
    "kind": ["forêt", "Forêt", "50% d'eau", "lac"],
    "width": np.array([0.1, 2.5, np.nan, 10], np.float32),
    "owned": [True, False, True, False],
    "built": ["2019-05-01", "2020-02-01", "2020-01-01", "2021-01-01"],
}
CONDITIONS = {
    "kv >= 230": "BC",
    "230 <= \"KV\" and not kv > '999'": "B",
    "kv NOT BETWEEN 100 AND 500": "AC",
    "kv IN (69, 1000.0)": "AC",
    "kv > least": "BC",
    "kv / 100.0 > 2": "BC",
    "(kv) >= 230 AND coalesce(kv, 0) < 300": "B",
    "length(kind) > 3": "ABC",
    "kv LIKE '%0'": "BC",
    "kv IS NULL": "D",
    "code = '007'": "A",
    "code = 7": "AB",
    "code <> 7": "CD",
    "code > 8": "D",
    "code LIKE '0_7'": "A",
    "kind = 'forêt'": "A",
    "kind IN ('fore\u0302t', '50% d''eau')": "AC",
    "kind ILIKE 'FORÊ%'": "AB",
    "kind NOT ILIKE 'f%'": "CD",
    "upper(kind) = 'FORÊT'": "AB",
    "kind LIKE '%!%%' ESCAPE '!'": "C",
    "width < 0.2 OR width > '9'": "AD",
    "width IS NULL": "C",
    "owned = true": "AC",
    "owned <> 'True'": "BD",
    "built > '2020/01/01'": "BD",
}


@pytest.fixture(params=["a.gpkg", "a.shp", "a.geojson"])
def path(request):
    return write_features(request.param, [f"POINT ({n} 1)" for n in range(4)], **FIELDS)


def chosen(path, where):
    return "".join(read_features(f"{path}::{where}").fields["name"])


def test_conditions(path):
    assert {where: chosen(path, where) for where in CONDITIONS} == CONDITIONS
    assert chosen(path, f"FID = {read_features(path).ids[1]}") == "B"


def test_doubts_are_reported(path, caplog):
    for where in ("kind = 'lac'", "kind ILIKE 'f%'", "lower(kind) = 'forêt'", "kv > 1"):
        chosen(path, where)
    assert not caplog.text
    for where in ("kind = 'forêt'", "kind LIKE 'f%'", "kind <> 'Forêt'"):
        caplog.clear()
        chosen(path, where)
        assert "letter case decides whether it passes" in caplog.text
    chosen(path, "code > 8")
    assert "('C'): code is text that the filter compares with a number, but 'n/a'" in caplog.text


@pytest.mark.parametrize("where", ["\"knid\" <> 'lac'", "knid IS NULL", "kind = 'lac", "1; 2"])
def test_a_slip_is_refused(path, where):
    with pytest.raises(
        InputError, match=r"cannot apply the filter .* the attributes are: name, kv"
    ):
        chosen(path, where)


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8"])
def test_a_shapefile_may_lack_its_cpg(encoding, caplog):
    write_features("a.shp", ["POINT (1 1)"] * 2, name=["A", "B"], XXXXX=["YYYYYYYY", "lac"])
    content = Path("a.dbf").read_bytes().replace(b"XXXXX", "été".encode(encoding).ljust(5, b"\0"))
    Path("a.dbf").write_bytes(content.replace(b"Y" * 8, "cœur".encode(encoding).ljust(8)))
    Path("a.cpg").unlink()
    assert chosen("a.shp", "été = 'cœur'") == "A"
    assert ("no .cpg" in caplog.text) == (encoding == "cp1252")
