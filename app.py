"""Builds the app. `gunicorn app:server` serves it."""

import flask

from data import settings
from data.live import background
from pages.districts.page import PAGE as DISTRICTS
from pages.scenarios.page import PAGE as SCENARIOS
from pages.scoreboard.page import PAGE as SCOREBOARD
from web import callback, downloads, errors, headers, limits, outlines
from web.proxy import under_prefix
from web.shell import Shell
from web.warm_up import warm_up

PAGES = {page.path: page for page in (SCOREBOARD, DISTRICTS, SCENARIOS)}

settings.start_logging()
settings.check()
app = Shell(PAGES)
server: flask.Flask = app.server


@server.get("/healthz")
def health() -> flask.Response:
    """Nothing is served until the warm-up below is over, so any answer means ready."""
    return flask.Response("ok\n", mimetype="text/plain")


@server.get("/version")
def data_version() -> flask.Response:
    """Open pages ask for this, to learn when there is new data."""
    page = PAGES.get(flask.request.args.get("page", "")) or flask.abort(400, "page names no page.")
    return flask.Response(page.data_version(), mimetype="text/plain")


@server.before_request
def keep_data_fresh() -> None:
    """Under a server with no start-up hook of ours, the first visit starts the refreshing."""
    if server.config.get("WARM"):
        background.start()


limits.register(server)
callback.register(app, PAGES)
downloads.register(server, PAGES)
outlines.register(server)
errors.register(app)
headers.register(app)
server.wsgi_app = under_prefix(server.wsgi_app, app.root)  # type: ignore[method-assign, assignment]

warm_up(app)
server.config["WARM"] = True
