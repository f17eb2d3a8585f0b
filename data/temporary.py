"""A temporary folder that does not outlast its server, even one that is killed."""

import atexit
import os
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

_PREFIX = "vaxboard-cache-"
_held: list[FileLock] = []


def folder() -> Path:
    """A new private folder. It goes when this process ends, or else when another asks for one."""
    for left in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        with suppress(OSError):  # it is in use, or another user's
            if not left.is_symlink() and (left / "ready").exists():
                with FileLock(left / "lock", timeout=0):
                    shutil.rmtree(left, ignore_errors=True)

    made = Path(tempfile.mkdtemp(prefix=_PREFIX))
    _held.append(FileLock(made / "lock", thread_local=False))
    _held[-1].acquire()
    (made / "ready").touch()
    atexit.register(_remove, made, os.getpid())
    return made


def _remove(made: Path, maker: int) -> None:
    if os.getpid() == maker:  # and not a worker that was forked from it
        shutil.rmtree(made, ignore_errors=True)
