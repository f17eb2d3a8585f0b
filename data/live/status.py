"""How the last refresh went, kept on disk so that every worker can say."""

import json
import logging
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from filelock import FileLock, Timeout

from data import settings
from data.storage import StorageError, reading_json, replace_file

log = logging.getLogger("vaxboard")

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
    if (started := last_started()) and _recorded()[0] != started:
        log.warning(
            "The refresh before this one did not finish. The last good data stayed in service."
        )
    _marker().touch()


def note_end(failed: bool) -> None:
    """Record how the refresh that last began has ended, if the disk allows."""
    document = {"format": FORMAT, "started": last_started(), "failed": failed}
    with suppress(StorageError):
        replace_file(_record(), json.dumps(document).encode())


def _recorded() -> tuple[float, bool]:
    """When the last refresh with a recorded end began, or 0, and whether it failed."""
    with suppress(StorageError), reading_json(_record(), FORMAT) as document:
        return float(document["started"]), bool(document["failed"])
    return 0, False


def _under_way() -> bool:
    try:
        with lock(timeout=0):
            return False
    except Timeout:
        return True
    except OSError:  # a read-only home
        return False


def last() -> Status | None:
    """How the last refresh ended, if one has."""
    started, failed = _recorded()
    if (latest := last_started()) != started and not _under_way():
        started, failed = _recorded()  # it may have ended in this very moment
        failed, started = failed or started != latest, latest
    return Status(datetime.fromtimestamp(started, UTC), failed) if started else None
