"""Bounds on request bodies: how large one may be, and how many large ones a worker holds."""

from contextlib import ExitStack

import flask

from data.cache.capacity import Capacity
from data.reading.reading import MEGABYTE, Limits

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
