"""One refresh: fetch, check, and only then replace what is in service."""

import hashlib
import logging
from urllib.parse import parse_qsl

from filelock import Timeout

from data.countries import country_code
from data.live import status, store
from data.live.download import DownloadError, NotModified, Patience, fetch
from data.live.sources import Contents, Source, read_source, resolve
from data.reading.reading import Limits, ReadError, Reading, quote, some
from data.storage import StorageError

log = logging.getLogger("vaxboard")

_MOST_ROWS = 5_000_000
_LEAST_KEPT = 0.9


def refresh(
    source: str,
    options: str = "",
    *,
    force: bool = False,
    unless_since: float | None = None,
    patience: Patience = Patience(),  # noqa: B008  # it is frozen
) -> bool:
    """Refresh from a source and log one line. False means that it failed, and changed nothing.

    With `unless_since`, do nothing if another process has begun a refresh since that time.
    """
    origin = resolve(source)
    try:
        with status.lock(timeout=2):
            if unless_since is not None and status.last_started() >= unless_since:
                return True
            status.note_start()
            failed = True
            try:
                log.info(
                    "Refresh from %s: %s", origin.credit, _update(origin, options, force, patience)
                )
                failed = False
            finally:
                status.note_end(failed)
            return True
    except Timeout:
        if unless_since is not None:
            return True
        problem = "Another refresh is under way."
    except ReadError as error:
        problem = error.with_remedy()
    except (DownloadError, StorageError) as error:
        problem = str(error)
    except OSError as error:
        problem = f"VAXBOARD_HOME cannot be written: {error.strerror}."
    log.error(
        "Refresh from %s failed, and the last good data stays in service. %s",
        origin.credit,
        problem,
    )
    return False


def _update(source: Source, options: str, force: bool, patience: Patience) -> str:
    origin = _hash(f"{source.address}\n{options}".encode())
    before = None if force else _stored_from(origin)
    try:
        download = fetch(source.address, patience, before.conditions if before else None)
    except NotModified:
        return "nothing has changed."
    version = _hash(origin.encode() + download.content)
    if before and (before.version, before.conditions) == (version, download.conditions):
        return "nothing has changed."

    choices = dict(parse_qsl(options))
    country = choices.pop("country", None)
    if country and not country_code(country):
        raise ReadError(f"country is {quote(country)}, which is no ISO3 code.")
    reading = Reading(choices, Limits(size=patience.size, rows=_MOST_ROWS))
    contents = read_source(download.content, reading, country and country_code(country))
    if before:
        _check_against(before, contents)

    stored = store.Stored(
        origin, source.credit, version, download.conditions,
        contents.columns, contents.populations, contents.campaigns,
    )  # fmt: skip
    store.save(stored, store.data_path())
    latest = max(campaign.last_report for campaign in contents.campaigns.values())
    skipped = f" Not countries: {some(contents.not_countries)}." if contents.not_countries else ""
    count = len(contents.campaigns)
    return f"{count} {'country' if count == 1 else 'countries'}, to {latest}.{skipped}"


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _stored_from(origin: str) -> store.Stored | None:
    try:
        stored = store.load(store.data_path())
    except StorageError:
        return None
    return stored if stored.origin == origin else None


def _check_against(before: store.Stored, now: Contents) -> None:
    """A source that has shrunk is more likely broken than revised."""
    had, has = (sum(len(c.days) for c in each.campaigns.values()) for each in (before, now))
    if lost := [name for name in before.columns if name not in now.columns]:
        problem = f"Its header has changed: it no longer has {some(lost)}"
    elif has < _LEAST_KEPT * had:
        problem = f"It has {has:,} reports where it had {had:,}"
    else:
        return
    raise ReadError(f"{problem}. If that is right, run vaxboard refresh --force.")
