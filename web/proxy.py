"""Living under a URL prefix, behind a proxy that may or may not strip it."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.utils import redirect


def under_prefix(application: WSGIApplication, prefix: str) -> WSGIApplication:
    """Serve the same with and without the prefix, and take the scheme from the proxy."""

    def route(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if path and f"{path}/" == prefix:
            query = environ.get("QUERY_STRING", "")
            return redirect(f"{prefix}?{query}" if query else prefix, 308)(environ, start_response)
        if path.startswith(prefix):
            environ["PATH_INFO"] = path[len(prefix) - 1 :]
        return application(environ, start_response)

    return ProxyFix(route, x_for=0, x_proto=1)
