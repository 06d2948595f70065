"""The cache of re-checks: one SQLite file of values, keyed by their inputs and by the program that made them.

Nothing in it is needed. An entry that fails its checksum is worked out again, a file that SQLite cannot read is
replaced, and a cache that cannot be used is done without.
"""

import hashlib
import io
import os
import pickle
import platform
import sqlite3
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import fields, is_dataclass
from functools import cache, cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from analysis.model.memory import remembering

FILE = "cache-1.sqlite"
CAPACITY = 2 << 30
"""Bytes. What was used longest ago goes first, and no one value may take more than a third."""
_LARGE = 1 << 20
"""An array of this many bytes is a row of its own, and is never copied into a pickle."""
_PATIENCE = 2.0
_PACKAGES = ("analysis", "ifc_bridge", "mesher", "portante")
_LIBRARIES = ("gmsh", "ifcopenshell", "manifold3d", "numpy", "rslab", "scipy", "shapely")
_SCHEMA = """
PRAGMA auto_vacuum = INCREMENTAL;
PRAGMA synchronous = OFF;
CREATE TABLE IF NOT EXISTS entries (key BLOB PRIMARY KEY, checksum BLOB, size INTEGER, used REAL);
CREATE TABLE IF NOT EXISTS pieces (key BLOB, number INTEGER, data BLOB, PRIMARY KEY (key, number));
"""
_Value = TypeVar("_Value")


def usual_folder() -> Path | None:
    """Where the command line keeps its cache."""
    if chosen := os.environ.get("PORTANTE_CACHE"):
        return None if chosen == "off" else Path(chosen)
    if base := os.environ.get("LOCALAPPDATA" if os.name == "nt" else "XDG_CACHE_HOME"):
        return Path(base, "portante", "cache")
    with suppress(RuntimeError):
        return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "portante" / "cache"
    return None


@contextmanager
def caching(folder: Path | None) -> Iterator[None]:
    if folder is None or not _is_private(folder):
        yield
        return
    with closing(Cache(folder / FILE)) as store, remembering(store):
        yield


class Cache:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._new: dict[bytes, list[Any]] = {}
        self._used: set[bytes] = set()
        self._database: sqlite3.Connection | None = None
        self._open()
        if self._database is None and not path.exists():
            self._open()

    def get(self, key: bytes, compute: Callable[[], _Value]) -> _Value:
        key = hashlib.sha256(_program() + key).digest()
        pieces = self._read(key)
        if pieces is None:
            fresh = compute()
            try:
                pieces = self._new[key] = _packed(fresh)
            except (pickle.PicklingError, AttributeError, TypeError, RecursionError):
                return fresh
            if len(pieces) > 1:
                # Its arrays are still the caller's, who may change them.
                self._write()
        # A first run also gets the unpacked value, so that a later one cannot differ from it.
        value: _Value = pickle.loads(pieces[0], buffers=pieces[1:])
        return value

    def close(self) -> None:
        self._write()
        if self._database:
            self._database.close()

    def _open(self) -> None:
        with self._forgiving():
            self._database = sqlite3.connect(self._path, timeout=_PATIENCE)
            self._database.executescript(_SCHEMA)

    def _read(self, key: bytes) -> list[Any] | None:
        if self._database:
            with self._forgiving():
                entry = self._database.execute("SELECT checksum FROM entries WHERE key = ?", (key,)).fetchone()
                rows = self._database.execute("SELECT data FROM pieces WHERE key = ? ORDER BY number", (key,))
                pieces = [bytearray(data) for (data,) in rows if isinstance(data, bytes)]
                if entry and entry[0] == _checksum(key, pieces):
                    self._used.add(key)
                    return pieces
        return None

    def _write(self) -> None:
        new, used, self._new, self._used = self._new, self._used, {}, set()
        if (database := self._database) is None:
            return
        with self._forgiving():
            with database:
                now = time.time()
                database.executemany("UPDATE entries SET used = ? WHERE key = ?", [(now, key) for key in used])
                sizes = {key: sum(map(len, pieces)) for key, pieces in new.items()}
                new = {key: pieces for key, pieces in new.items() if sizes[key] < CAPACITY / 3}
                _forget(database, [*new, *_oldest(database, CAPACITY - sum(sizes[key] for key in new))])
                for key, pieces in new.items():
                    entry = key, _checksum(key, pieces), sizes[key], now
                    database.execute("INSERT INTO entries VALUES (?, ?, ?, ?)", entry)
                    database.executemany(
                        "INSERT INTO pieces VALUES (?, ?, ?)", [(key, *row) for row in enumerate(pieces)]
                    )
            database.executescript("PRAGMA incremental_vacuum")

    @contextmanager
    def _forgiving(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, UnicodeDecodeError) as error:
            if self._database:
                self._database.close()
            self._database = None
            if getattr(error, "sqlite_errorcode", 0) & 0xFF not in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
                with suppress(OSError):
                    self._path.unlink()


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """Leaves out cached properties, which can be worked out again and may be a library's own objects."""
        kind, state = type(value), getattr(value, "__dict__", {})
        if not is_dataclass(kind) or len(state) <= len(fields(kind)):
            return NotImplemented
        kept = {
            name: item for name, item in state.items() if not isinstance(getattr(kind, name, None), cached_property)
        }
        return object.__new__, (kind,), kept


def _packed(value: Any) -> list[Any]:
    arrays: list[memoryview] = []

    def keeps_inside(buffer: pickle.PickleBuffer) -> bool:
        if buffer.raw().nbytes < _LARGE:
            return True
        arrays.append(buffer.raw())
        return False

    file = io.BytesIO()
    _Pickler(file, protocol=5, buffer_callback=keeps_inside).dump(value)
    return [file.getvalue(), *arrays]


def _checksum(key: bytes, pieces: Sequence[Any]) -> bytes:
    return hashlib.sha256(key + b"".join(hashlib.sha256(piece).digest() for piece in pieces)).digest()


def _oldest(database: sqlite3.Connection, room: int) -> list[bytes]:
    totals = "SELECT key, SUM(size) OVER (ORDER BY used DESC, key) AS total FROM entries"
    return [key for (key,) in database.execute(f"SELECT key FROM ({totals}) WHERE total > ?", (room,))]


def _forget(database: sqlite3.Connection, keys: Sequence[bytes]) -> None:
    for table in ("entries", "pieces"):
        database.executemany(f"DELETE FROM {table} WHERE key = ?", [(key,) for key in keys])


def _is_private(folder: Path) -> bool:
    """Values are pickles, so a folder that another user can write in is not read."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, ValueError):
        return False
    return sys.platform == "win32" or (status.st_uid == os.getuid() and not status.st_mode & 0o022)


@cache
def _program() -> bytes:
    """Changes with any of our code or data, and with the libraries that compute."""
    digest = hashlib.sha256(repr([sys.version, platform.machine(), *map(version, _LIBRARIES)]).encode())
    for package in _PACKAGES:
        for path in sorted((Path(__file__).parents[1] / package).rglob("*")):
            if "__pycache__" not in path.parts and path.is_file():
                digest.update(path.name.encode() + path.read_bytes())
    return digest.digest()
