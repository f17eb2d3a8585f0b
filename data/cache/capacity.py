"""A limit on the computing that one worker takes on, so that it can always answer something."""

import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager


class BusyError(Exception):
    """The worker has all the computing it can take."""


class Capacity:
    """A few threads compute, a few more wait their turn, and the rest are turned away at once.

    Nobody waits longer than `patience` seconds. A computation may call for another: its thread
    keeps the place that it has.
    """

    def __init__(self, running: int, admitted: int, patience: float = 10) -> None:
        self._patience = patience
        self._running = threading.Semaphore(running)
        self._admitted = threading.Semaphore(admitted)
        self._held = threading.local()

    @contextmanager
    def _hold(self, name: str, places: threading.Semaphore, wait: bool) -> Iterator[None]:
        if getattr(self._held, name, False):
            yield
            return
        if not places.acquire(timeout=self._patience if wait else 0):
            raise BusyError
        setattr(self._held, name, True)
        try:
            yield
        finally:
            if getattr(self._held, name):
                places.release()
            setattr(self._held, name, False)

    def admit(self) -> AbstractContextManager[None]:
        """Take a place in the queue, or raise BusyError."""
        return self._hold("admitted", self._admitted, wait=False)

    @contextmanager
    def run(self) -> Iterator[None]:
        """Take a place in the queue, and wait for a turn to compute, or raise BusyError."""
        with self.admit(), self._hold("running", self._running, wait=True):
            yield

    @contextmanager
    def stand_aside(self) -> Iterator[None]:
        """Give up this thread's turn while it waits for another's result, which may need one."""
        if running := getattr(self._held, "running", False):
            self._running.release()
        try:
            yield
        finally:
            if running and not self._running.acquire(timeout=self._patience):
                self._held.running = False
                raise BusyError
