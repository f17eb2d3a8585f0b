"""Where cached bytes live: on this machine's disk, or in a Redis that replicas share."""

import logging
import shutil
import sqlite3
import time
from collections.abc import Callable
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol, TypeVar

import diskcache
import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from data import settings

log = logging.getLogger("vaxboard")

T = TypeVar("T")

_REST_SECONDS = 5
_FAULTS = (redis.RedisError, sqlite3.Error, diskcache.Timeout, OSError)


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
    """SQLite and files, shared by the workers of one machine. The oldest entries go first."""

    def __init__(self, folder: Path, limit: int) -> None:
        self._folder, self._limit = folder, limit

    def _open(self) -> diskcache.Cache:
        return diskcache.Cache(
            self._folder, timeout=1, disk=_BytesOnly, size_limit=self._limit, cull_limit=0
        )

    @cached_property
    def _cache(self) -> diskcache.Cache:
        try:
            return self._open()
        except sqlite3.DatabaseError as error:
            if isinstance(error, sqlite3.OperationalError):  # busy or full, and not damaged
                raise
            shutil.rmtree(self._folder, ignore_errors=True)
            return self._open()

    def get(self, name: str) -> bytes | None:
        entry = self._cache.get(name)
        return entry if isinstance(entry, bytes) else None

    def put(self, name: str, entry: bytes) -> None:
        self._cache.set(name, entry)
        if self._cache.volume() > self._limit:
            self._cache.cull()

    def claim(self, name: str, seconds: float) -> bool:
        return bool(self._cache.add(f"claim:{name}", b"", expire=seconds))

    def release(self, name: str) -> None:
        self._cache.delete(f"claim:{name}")

    def close(self) -> None:
        if "_cache" in vars(self):
            self._cache.close()


class RedisStore:
    """Keeps its own count of bytes, so that it is bounded however the server is set up."""

    _PUT = """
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
        except ValueError as error:
            raise settings.SettingError(f"VAXBOARD_REDIS_URL cannot be used: {error}") from error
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
                except _FAULTS as error:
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
