"""Refreshing while the server runs: at its start and every few hours, once across its workers."""

import logging
import os
import subprocess
import sys
import threading
import time
from functools import cache
from pathlib import Path

from data import settings
from data.live import status
from data.live.refresh import refresh

log = logging.getLogger("vaxboard")

_STARTED = time.time()
_ROOT = Path(__file__).parents[2]
_LONGEST = 3600


def start() -> None:
    """See that this process takes its turn at refreshing. It is safe to call after every fork."""
    if settings.refresh_enabled():
        _start_in(os.getpid())


@cache
def _start_in(_process: int) -> None:
    threading.Thread(target=_keep_fresh, name="refresh", daemon=True).start()


def _keep_fresh() -> None:
    interval = settings.refresh_seconds()
    tried = 0.0
    while True:
        due = max(_STARTED, time.time() - interval)
        if max(status.last_started(), tried) < due:
            tried = time.time()
            _refresh_apart(due)
        time.sleep(min(interval / 4, 60))


def _refresh_apart(due: float) -> None:
    """Use a process of its own, so that parsing takes neither time nor memory from a worker."""
    paths = os.pathsep.join(filter(None, [str(_ROOT), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-P", "-m", __name__, str(due)]
    try:
        subprocess.run(
            command, env=os.environ | {"PYTHONPATH": paths}, timeout=_LONGEST, check=False
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        log.error("Refresh failed, and the last good data stays in service. %s", error)


if __name__ == "__main__":
    settings.start_logging()
    refresh(settings.source(), settings.source_options(), unless_since=float(sys.argv[1]))
