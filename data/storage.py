"""Stored files: replaced whole or not at all, and read with their format checked."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any


class StorageError(Exception):
    """A stored file cannot be read or written. The message says which, and why."""


def check_writable(path: Path) -> None:
    """Find out before a long job, not after it, that its result cannot be saved."""
    if path.is_dir():
        raise StorageError(f"{path} is a folder. Name a file.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=path.parent).close()
    except OSError as error:
        raise StorageError(f"{path.parent} cannot be written: {error.strerror}.") from error


def replace_file(path: Path, content: bytes) -> None:
    """Replace a file atomically. Callers see to it that one process writes a path at a time."""
    # A fixed name, so that what a killed writer leaves behind is overwritten by the next.
    draft = path.with_name(path.name + ".part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise StorageError(f"{path.name} could not be written: {error.strerror}.") from error


@contextmanager
def reading_json(path: Path, version: int) -> Iterator[dict[str, Any]]:
    """Open a versioned JSON file. Whatever goes wrong in taking it apart is a StorageError."""
    try:
        document = json.loads(path.read_bytes())
        if (found := document.pop("format")) != version:
            raise ValueError(f"it has format {found}, and this release reads format {version}")
        yield document
    except KeyError as error:
        raise StorageError(f"{path} cannot be used: it lacks {error}.") from error
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise StorageError(f"{path} cannot be used: {error}.") from error
