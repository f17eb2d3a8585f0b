"""Fetching what the operator names, within limits of size, time and tries."""

import time
from dataclasses import dataclass, field
from pathlib import Path

import requests
from urllib3.exceptions import HTTPError, ProtocolError, ReadTimeoutError

from data.reading.reading import MEGABYTE


class DownloadError(Exception):
    """A source could not be fetched. `passing` says whether another try might do."""

    def __init__(self, message: str, passing: bool = False) -> None:
        super().__init__(message)
        self.passing = passing


@dataclass(frozen=True)
class Patience:
    """How much a download may take. Times are in seconds."""

    size: int = 200 * MEGABYTE
    silence: float = 30
    total: float = 600
    tries: int = 3
    pause: float = 1


@dataclass(frozen=True)
class Download:
    """A whole body, and the headers that ask for it again only if it has changed."""

    content: bytes
    conditions: dict[str, str] = field(default_factory=dict)


class NotModified(Exception):  # noqa: N818
    """The source has not changed since the conditions were noted."""


def is_url(address: str) -> bool:
    """Whether an address is on the web, and not a path."""
    return address.lower().startswith(("http://", "https://"))


def fetch(address: str, patience: Patience, conditions: dict[str, str] | None = None) -> Download:
    """Read a URL or a path."""
    if not is_url(address):
        return Download(_read(Path(address), patience))
    for attempt in range(patience.tries - 1):
        try:
            return _get(address, patience, conditions or {})
        except DownloadError as error:
            if not error.passing:
                raise
        time.sleep(patience.pause * 2**attempt)
    return _get(address, patience, conditions or {})


def _read(path: Path, patience: Patience) -> bytes:
    try:
        _check_size(path.stat().st_size, patience)
        return path.read_bytes()
    except OSError as error:
        raise DownloadError(f"{path} cannot be read: {error.strerror}.") from error


def _check_size(size: int, patience: Patience) -> None:
    if size > patience.size:
        raise DownloadError(f"It is larger than the limit of {patience.size // MEGABYTE} MB.")


def _get(url: str, patience: Patience, conditions: dict[str, str]) -> Download:
    headers = {"User-Agent": "Vaxboard", **conditions}
    try:
        with requests.get(url, headers=headers, stream=True, timeout=patience.silence) as response:
            if response.status_code == 304 and conditions:
                raise NotModified
            if (status := response.status_code) != 200:
                raise DownloadError(
                    f"The server answered {status}.", status >= 500 or status == 429
                )
            asks = {"ETag": "If-None-Match", "Last-Modified": "If-Modified-Since"}
            again = {
                ask: response.headers[key] for key, ask in asks.items() if key in response.headers
            }
            return Download(_body(response, patience), again)
    except (requests.Timeout, ReadTimeoutError) as error:
        raise DownloadError(
            f"It timed out after {patience.silence:g} s of silence.", True
        ) from error
    except ProtocolError as error:
        raise DownloadError("The download was cut off.", True) from error
    except (requests.RequestException, HTTPError) as error:
        raise DownloadError(f"The connection failed ({type(error).__name__}).", True) from error


def _body(response: requests.Response, patience: Patience) -> bytes:
    if (length := response.headers.get("Content-Length", "")).isdigit():
        _check_size(int(length), patience)
    deadline = time.monotonic() + patience.total
    body = bytearray()
    # read1 returns whatever has come, so a server that drips bytes still meets the deadline.
    while chunk := response.raw.read1(MEGABYTE, decode_content=True):
        body += chunk
        _check_size(len(body), patience)
        if time.monotonic() > deadline:
            raise DownloadError(f"It timed out after {patience.total:g} s in all.")

    # With neither a length nor chunks, a last line without an end is the only sign of a cut.
    framed = length or "Transfer-Encoding" in response.headers or body.startswith(b"PK")
    if body and not framed and not body.rstrip(b"\0").endswith((b"\n", b"\r")):
        raise DownloadError("The download was cut off.", True)
    return bytes(body)
