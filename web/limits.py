"""Bounds on request bodies: how large one may be, and how many a worker holds and works on."""

import ctypes
import sys
from contextlib import ExitStack, suppress

import flask

from data.cache.capacity import Capacity
from data.reading.reading import MEGABYTE, Limits, ReadError

own_files = Capacity(running=2, admitted=6)
"""Visitors' files take turns among themselves, so that slow ones hold up no other page."""
_large_bodies = Capacity(running=2, admitted=2)


def register(server: flask.Flask) -> None:
    """Call this before adding any hook that reads a body."""
    # A callback may carry a new file in base 64, beside the clean form of the last one.
    server.config["MAX_CONTENT_LENGTH"] = Limits().size * 7 // 3 + MEGABYTE

    @server.before_request
    def take_a_place() -> None:
        request = flask.request
        if (request.content_length or 0) > MEGABYTE or "Transfer-Encoding" in request.headers:
            flask.g.held = ExitStack()
            flask.g.held.enter_context(_large_bodies.admit())

    @server.teardown_request
    def give_it_up(_: BaseException | None) -> None:
        if "held" in flask.g:
            flask.g.held.close()
            _return_memory()


def posted_file() -> bytes:
    """The file that is a request's whole body. A byte too many is left for its reader to refuse."""
    flask.request.max_content_length = Limits().size + 1
    if flask.request.mimetype == "multipart/form-data":
        raise ReadError("Send the file itself as the body, not a form: curl --data-binary @file.")
    return flask.request.get_data()


def _return_memory() -> None:
    """The GNU allocator keeps what a thread has freed, unless it is asked not to."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).malloc_trim(0)
