"""Reading a zip file of shapefiles, or of GeoJSON. Nothing is unpacked to disk."""

import io
import logging
import re
import struct
import warnings
import zipfile
import zlib
from pathlib import PurePosixPath

import numpy as np
import shapefile

from data.outlines import encodings, geojson
from data.outlines.features import MOST_LAYERS, REPROJECT, SIMPLIFY, Allowance, Feature, Layers
from data.reading.reading import MEGABYTE, Limits, ReadError, quote

_POLYGONS = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)
_JSON = (".geojson", ".topojson", ".json")
_HAS_SHAPES = re.compile(rb'"(coordinates|arcs)"')
_MOST_MEMBERS = 2000
_MOST_CELLS = 3_000_000

# The library's complaints quote the file, and nothing of a user's file may reach a log.
warnings.filterwarnings("ignore", module="shapefile")
logging.getLogger("shapefile").disabled = True


class _Archive:
    """A zip file's members by lower-case path, read within one limit on their size together."""

    def __init__(self, content: bytes, limits: Limits) -> None:
        if content.count(b"PK\x01\x02") > _MOST_MEMBERS:
            raise ReadError(f"The zip file holds more than the limit of {_MOST_MEMBERS:,} files.")
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._limit = self._left = limits.unpacked
        paths = {
            PurePosixPath(each.filename.replace("\\", "/").lower()): each
            for each in self._zip.infolist()
        }
        self.members = {path: each for path, each in paths.items() if path.name[:1] not in "."}

    def read(self, path: PurePosixPath, most: int | None = None) -> bytes:
        """A member's content, or its start. One that is not there is empty."""
        if (member := self.members.get(path)) is None:
            return b""
        if member.flag_bits & 1:
            raise ReadError("The zip file has a password. Zip the outlines again without one.")
        # Other methods unpack a block whole, however large it is.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ReadError(
                "The zip file is packed in an unusual way. Make it again as a plain zip."
            )
        size = member.file_size if most is None else min(most, member.file_size)
        self._left -= size
        if self._left < 0:
            raise ReadError(
                f"The zip file unpacks to more than the limit of {self._limit // MEGABYTE} MB."
            )
        with self._zip.open(member) as file:
            return file.read(size)


def read(content: bytes, limits: Limits, allowance: Allowance, notes: list[str]) -> Layers:
    """A layer for each shapefile of areas, or failing those for each GeoJSON file."""
    try:
        archive = _Archive(content, limits)
        if shapes := sorted(path for path in archive.members if path.suffix == ".shp"):
            kinds = {path: int.from_bytes(archive.read(path, 36)[32:], "little") for path in shapes}
            return {
                str(path.with_suffix("")): _shapefile(archive, path, allowance, notes)
                for path in _few([path for path in shapes if kinds[path] in _POLYGONS])
            }
        layers: Layers = {}
        for path in _few(sorted(path for path in archive.members if path.suffix in _JSON)):
            # Parsed, JSON takes many times its size in memory.
            if archive.members[path].file_size > 2 * limits.size:
                most = 2 * limits.size // MEGABYTE
                raise ReadError(f"The zipped GeoJSON is over the limit of {most} MB. {SIMPLIFY}")
            if _HAS_SHAPES.search(text := archive.read(path)):
                layers |= geojson.read(text, path.stem, allowance, notes)
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as error:
        raise ReadError("The zip file is damaged or cut short.") from error
    if not layers:
        raise ReadError("The zip file holds no shapefile (.shp) and no GeoJSON.")
    return layers


def _few(paths: list[PurePosixPath]) -> list[PurePosixPath]:
    if len(paths) > MOST_LAYERS:
        raise ReadError(f"The zip file holds over {MOST_LAYERS} maps. Zip only the one you need.")
    return paths


def _shapefile(
    archive: _Archive, path: PurePosixPath, allowance: Allowance, notes: list[str]
) -> list[Feature]:
    def part(suffix: str, most: int | None = None) -> bytes:
        return archive.read(path.with_suffix(suffix), most)

    if system := re.match(rb'\W*PROJC(?:RS|S)\s*\[\s*"([^"]*)', part(".prj", 4000)):
        name = quote(system[1].decode(errors="replace").replace("_", " "))
        raise ReadError(
            f"The shapefile's coordinates are projected ({name}), and not degrees of longitude"
            f" and latitude. {REPROJECT}"
        )
    if not (table := part(".dbf")):
        raise ReadError(
            f"The zip file has {quote(path.name)} but not its .dbf part, which holds the names."
        )
    encoding = encodings.of_table(table, part(".cpg", 100), notes)
    shapes = part(".shp")
    try:
        _count(shapes, allowance)
        reader = shapefile.Reader(
            shp=io.BytesIO(shapes), dbf=io.BytesIO(table), encoding=encoding,
            encodingErrors="ignore",
        )  # fmt: skip
        if len(reader) * len(reader.fields) > _MOST_CELLS:
            raise ReadError("The shapefile has too many fields. Keep only names and codes.")
        records = reader.iterRecords(deleted_as_None=True)
        return [
            Feature(record.as_dict(), np.split(np.array(shape.points)[:, :2], shape.parts[1:]))
            for shape, record in zip(reader.iterShapes(), records, strict=True)
            if record is not None and shape.points
        ]
    except ReadError:
        raise
    except Exception as error:  # the library has many ways to fail on a damaged file
        raise ReadError(f"The shapefile {quote(path.name)} is damaged or cut short.") from error


def _count(shapes: bytes, allowance: Allowance) -> None:
    """Pay for every shape, by its header, before any is built."""
    at = 100
    while at + 12 <= len(shapes):
        (words,) = struct.unpack_from(">I", shapes, at + 4)
        (kind,) = struct.unpack_from("<I", shapes, at + 8)
        if kind and kind not in _POLYGONS:
            raise ValueError
        rings, points = struct.unpack_from("<II", shapes, at + 44) if kind else (0, 0)
        allowance.spend(1, rings, points)
        at += 8 + 2 * words
