"""The vector files in a zip archive or a folder."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...errors import InputError
from ...memory import gigabytes
from .names import SIDECARS, SUFFIXES, VectorName, no_such_layer, split_member

# Only the first kind that is present counts, since metadata and previews come as the later ones.
KINDS = (
    (".shp", ".gpkg", ".gdb", ".fgb", ".sqlite", ".tab", ".mif"),
    (".geojson", ".geojsonl", ".gml", ".gpx", ".dxf"),
    (".kml", ".kmz"),
    (".json", ".csv"),
)


@contextmanager
def dataset(name: VectorName) -> Iterator[tuple[Path, str]]:
    """The file that the name stands for, and the layer that is still to be chosen in it."""
    path, member = split_member(name.path)
    if path.is_dir() and path.suffix.lower() != ".gdb":
        yield _choose(name, path, sorted(path.iterdir()), member) or (path, name.layer)
    elif path.suffix.lower() in (".zip", ".shz") and not name.path.endswith(".gdb.zip"):
        endings = (*SUFFIXES, *(e for group in SIDECARS.values() for e in group), ".xsd", ".csv")
        with unzipped(path, str(path), endings) as (folder, files):
            found = [
                file.parent if file.parent.suffix.lower() == ".gdb" else file for file in files
            ]
            if not (chosen := _choose(name, folder, list(dict.fromkeys(found)), member)):
                raise InputError(f"{path}: it holds no vector file")
            yield chosen
    else:
        yield path, name.layer


@contextmanager
def unzipped(
    archive: Path, name: str, endings: tuple[str, ...]
) -> Iterator[tuple[Path, list[Path]]]:
    """A temporary folder, and the members with these endings, which are unpacked into it."""
    import zipfile
    import zlib

    def is_wanted(member: str) -> bool:
        is_hidden = member.startswith("__MACOSX") or Path(member).name.startswith(".")
        return not is_hidden and (member.lower().endswith(endings) or ".gdb/" in member.lower())

    with tempfile.TemporaryDirectory(prefix="pnise-") as temporary:
        folder = Path(temporary).resolve()
        try:
            with zipfile.ZipFile(archive) as content:
                for entry in content.infolist():  # Some Windows tools write backslashes.
                    entry.filename = entry.filename.replace("\\", "/")
                wanted = [e for e in content.infolist() if is_wanted(e.filename) and not e.is_dir()]
                if (size := sum(e.file_size for e in wanted)) > shutil.disk_usage(folder).free:
                    raise OSError(f"it needs {gigabytes(size)}; set TMPDIR to a larger disk")
                files = [Path(content.extract(entry, folder)) for entry in wanted]
        except (zipfile.BadZipFile, zlib.error, EOFError) as error:
            raise InputError(f"{name}: the zip file is damaged or cut short ({error})") from None
        except (OSError, RuntimeError) as error:  # Such as a password, or an unknown method.
            raise InputError(f"{name}: cannot unpack it ({error})") from None
        try:
            yield folder, files
        except InputError as error:
            raise InputError(str(error).replace(str(folder), name)) from None


def _choose(
    name: VectorName, folder: Path, files: list[Path], member: str
) -> tuple[Path, str] | None:
    """Among several files, a layer is a file's name without its suffix, and maybe its folders."""
    if member:
        if folder / member not in files:
            listed = ", ".join(str(file.relative_to(folder)) for file in files[:20])
            raise InputError(f"{name.path}: the archive has no {member}; it holds {listed}")
        return folder / member, name.layer
    kinds = ([file for file in files if file.suffix.lower() in kind] for kind in KINDS)
    files = next(filter(None, kinds), [])
    if len(files) < 2:
        return (files[0], name.layer) if files else None
    stems = [file.stem.lower() for file in files]
    layers = {
        file.stem if stems.count(stem) == 1 else str(file.relative_to(folder)): file
        for file, stem in zip(files, stems, strict=True)
    }
    for layer, file in layers.items():
        if name.layer.lower() in (layer.lower(), str(file.relative_to(folder)).lower()):
            return file, ""
    raise no_such_layer(name, list(layers))
