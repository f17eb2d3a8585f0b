"""Where cached bytes live: on this machine's disk, or in a Redis that replicas share."""

import io
import logging
import re
import shutil
import sqlite3
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol, TypeVar
from urllib.parse import urlsplit

import diskcache
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from data import settings

log = logging.getLogger("vaxboard")

T = TypeVar("T")

_REST_SECONDS = 5
_BUSY_OR_FULL = (
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_LOCKED,
    sqlite3.SQLITE_PROTOCOL,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_NOMEM,
)


class Store(Protocol):
    """A bounded map from names to bytes, with short-lived claims on names."""

    def get(self, name: str) -> bytes | None: ...
    def put(self, name: str, entry: bytes) -> None: ...
    def claim(self, name: str, seconds: float) -> bool: ...
    def release(self, name: str) -> None: ...
    def close(self) -> None: ...


class _BytesOnly(diskcache.Disk):
    """Reads a pickled entry as missing. Vaxboard writes none, so it would be damage or worse."""

    def fetch(self, mode: int, filename: str, value: Any, read: bool) -> Any:
        return (
            None
            if mode == diskcache.core.MODE_PICKLE
            else super().fetch(mode, filename, value, read)
        )


class DiskStore:
    """SQLite and files, shared by the workers of one machine. The oldest entries go first.

    A database that turns out to be damaged, however late, is thrown away and begun again.
    """

    def __init__(self, folder: Path, limit: int) -> None:
        self._folder, self._limit = folder, limit
        self._opened: tuple[int | None, diskcache.Cache] | None = None
        self._renewing = threading.RLock()

    def _identity(self) -> int | None:
        try:
            return (self._folder / diskcache.core.DBNAME).stat().st_ino
        except OSError:
            return None

    def _cache(self) -> diskcache.Cache:
        """The database that is there now, which another worker may have replaced."""
        with self._renewing:
            if not self._opened or self._opened[0] != self._identity():
                opened = diskcache.Cache(
                    self._folder,
                    timeout=1,
                    disk=_BytesOnly,
                    size_limit=self._limit,
                    cull_limit=0,
                    sqlite_synchronous=0,  # what a power cut damages is only made again
                )
                self._opened = self._identity(), opened
            return self._opened[1]

    def _use(self, request: Callable[[diskcache.Cache], T]) -> T:
        used = self._identity()
        try:
            return request(self._cache())
        except Exception as error:  # what is read from a damaged database can fail in any way
            if _passing(error):
                raise
            with self._renewing:
                if self._identity() == used:
                    log.warning("The cache is damaged, and is begun again: %s", error)
                    self.close()
                    shutil.rmtree(self._folder, ignore_errors=True)
        return request(self._cache())

    def get(self, name: str) -> bytes | None:
        entry = self._use(lambda cache: cache.get(name))
        return entry if isinstance(entry, bytes) else None

    def put(self, name: str, entry: bytes) -> None:
        def put(cache: diskcache.Cache) -> None:
            # Given bytes that need a file of their own, diskcache would write them line by line.
            large = len(entry) >= cache.disk_min_file_size
            cache.set(name, io.BytesIO(entry) if large else entry, read=large)
            if cache.volume() > self._limit:
                cache.cull()

        self._use(put)

    def claim(self, name: str, seconds: float) -> bool:
        return bool(self._use(lambda cache: cache.add(f"claim:{name}", b"", expire=seconds)))

    def release(self, name: str) -> None:
        self._use(lambda cache: cache.delete(f"claim:{name}"))

    def close(self) -> None:
        if self._opened:
            self._opened[1].close()
        self._opened = None


def _passing(error: Exception) -> bool:
    """Whether a fault is that of a busy or full disk, and not of what is on it."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return isinstance(error, diskcache.Timeout | OSError) or code in _BUSY_OR_FULL


class RedisStore:
    """Keeps its own count of bytes, so that it is bounded however the server is set up.

    Redis may evict the count, or the list of entries by age. Both are then made again.
    """

    _PUT = """
        local counted = redis.pcall('INCRBY', KEYS[3], 0)
        local listed = redis.pcall('LLEN', KEYS[2])
        if type(counted) ~= 'number' or type(listed) ~= 'number' or counted <= 0 or listed == 0 then
            redis.call('DEL', KEYS[2], KEYS[3])
            local cursor = '0'
            repeat
                local found = redis.call('SCAN', cursor, 'MATCH', 'vaxboard:result:*', 'COUNT', 500)
                cursor = found[1]
                for _, name in ipairs(found[2]) do
                    local bytes = redis.call('STRLEN', name)
                    redis.call('RPUSH', KEYS[2], bytes .. ' ' .. name)
                    redis.call('INCRBY', KEYS[3], bytes)
                end
            until cursor == '0'
        end

        local size = #ARGV[1]
        redis.call('SET', KEYS[1], ARGV[1], 'EX', 86400)
        redis.call('RPUSH', KEYS[2], size .. ' ' .. KEYS[1])
        local total = redis.call('INCRBY', KEYS[3], size)
        while total > tonumber(ARGV[2]) do
            local oldest = redis.call('LPOP', KEYS[2])
            if not oldest then return redis.call('DEL', KEYS[3]) end
            local bytes, name = string.match(oldest, '(%d+) (.+)')
            redis.call('DEL', name)
            total = redis.call('DECRBY', KEYS[3], bytes)
        end
    """

    def __init__(self, url: str, limit: int) -> None:
        try:
            self._redis = redis.Redis.from_url(
                url, socket_timeout=0.5, socket_connect_timeout=0.5, retry=Retry(NoBackoff(), 0)
            )
            # The URL's options are first looked at when a connection is made. This opens none.
            pool = self._redis.connection_pool
            pool.connection_class(**pool.connection_kwargs)
            if "decode_responses" in pool.connection_kwargs:
                raise ValueError("'decode_responses' would turn entries into text")
            if url.startswith("redis") and not re.fullmatch(r"/?\d*/?", urlsplit(url).path):
                raise ValueError("the database is no number")
        except Exception as error:
            raise settings.SettingError(
                f"VAXBOARD_REDIS_URL {_url_fault(url, error)}. It is like redis://host:6379/0, or"
                " rediss://host:6379/0 for TLS."
            ) from error
        self._limit = limit

    def get(self, name: str) -> bytes | None:
        entry = self._redis.get(f"vaxboard:result:{name}")
        return entry if isinstance(entry, bytes) else None

    def put(self, name: str, entry: bytes) -> None:
        keys = f"vaxboard:result:{name}", "vaxboard:order", "vaxboard:bytes"
        self._redis.eval(self._PUT, len(keys), *keys, entry, self._limit)

    def claim(self, name: str, seconds: float) -> bool:
        return bool(self._redis.set(f"vaxboard:claim:{name}", b"", nx=True, px=int(seconds * 1000)))

    def release(self, name: str) -> None:
        self._redis.delete(f"vaxboard:claim:{name}")

    def close(self) -> None:
        self._redis.close()


def _url_fault(url: str, error: Exception) -> str:
    """The library's own words may repeat a part of the password."""
    options = re.findall(r"[?&](\w+)=", url.rpartition("@")[2])
    unusable = [name for name in options if f"'{name}'" in str(error)]
    return f"has an option that cannot be used, {unusable[0]}" if unusable else "is malformed"


class Stores:
    """The first store that works. One that fails is rested; with none, nothing is cached."""

    def __init__(self, *stores: Store) -> None:
        self._resting_until = dict.fromkeys(stores, 0.0)

    @classmethod
    def from_settings(cls) -> "Stores":
        """Redis if it is set, with the disk to fall back on."""
        limit, url = settings.cache_bytes(), settings.redis_url()
        disk = DiskStore(settings.scratch() / "results", limit)
        return cls(RedisStore(url, limit), disk) if url else cls(disk)

    def _ask(self, request: Callable[[Store], T], otherwise: T) -> T:
        for store, until in self._resting_until.items():
            if time.monotonic() >= until:
                try:
                    return request(store)
                except Exception as error:  # no fault of a cache is worth a page
                    self._resting_until[store] = time.monotonic() + _REST_SECONDS
                    log.warning(
                        "The cache (%s) failed, and is passed over for now: %s",
                        type(store).__name__,
                        error,
                    )
        return otherwise

    def get(self, name: str) -> bytes | None:
        return self._ask(lambda store: store.get(name), None)

    def put(self, name: str, entry: bytes) -> None:
        self._ask(lambda store: store.put(name, entry), None)

    def claim(self, name: str, seconds: float) -> bool:
        return self._ask(lambda store: store.claim(name, seconds), True)

    def release(self, name: str) -> None:
        self._ask(lambda store: store.release(name), None)

    def close(self) -> None:
        """Drop this thread's connections, which must not cross a fork. They reopen when needed."""
        for store in self._resting_until:
            store.close()
