"""How the last refresh went, kept on disk so that every worker can say."""

import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from data import settings
from data.storage import StorageError, reading_json, replace_file

FORMAT = 1


@dataclass(frozen=True)
class Status:
    """The last refresh that ended."""

    when: datetime
    failed: bool


def lock(timeout: float) -> FileLock:
    """Held for the length of a refresh. The system releases it if its holder is killed."""
    return FileLock(settings.home() / "refresh.lock", timeout=timeout)


def _marker() -> Path:
    return settings.home() / "refresh.started"


def _record() -> Path:
    return settings.home() / "refresh.json"


def last_started() -> float:
    """When a refresh last began, in seconds since 1970; 0 if none has."""
    try:
        return _marker().stat().st_mtime
    except OSError:
        return 0


def note_start() -> None:
    """Touch an empty file, which works on a full disk too. A start with no end is a failure."""
    _marker().touch()


def note_end(failed: bool) -> None:
    """Record how the refresh that last began has ended, if the disk allows."""
    document = {"format": FORMAT, "started": last_started(), "failed": failed}
    with suppress(StorageError):
        replace_file(_record(), json.dumps(document).encode())


def last() -> Status | None:
    """How the last refresh ended, if one has."""
    if not (started := last_started()):
        return None
    recorded = None
    with suppress(StorageError), reading_json(_record(), FORMAT) as document:
        recorded = Status(
            datetime.fromtimestamp(document["started"], UTC), bool(document["failed"])
        )
        if document["started"] == started:
            return recorded
    try:
        with lock(timeout=0):
            return Status(datetime.fromtimestamp(started, UTC), failed=True)
    except (Timeout, OSError):
        return recorded
