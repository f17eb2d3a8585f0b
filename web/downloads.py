"""The CSV routes: a page's query in, the numbers behind that view out."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode

import flask

from components.controls import BOM
from components.query import Query
from data import cache
from data.reading.reading import Reading, is_option
from pages.page import OwnData, Page
from web import limits, visitor
from web.spreadsheet import to_csv


def register(server: flask.Flask, pages: Mapping[str, Page[Any]]) -> None:
    """Add a route for each page's downloads, and for its template if it takes files."""

    def add(name: str, make: Callable[[str], str], methods: list[str]) -> None:
        def respond() -> flask.Response:
            disposition = {"Content-Disposition": f'attachment; filename="{name}.csv"'}
            mark, string = _mark_and_rest(flask.request.query_string.decode(errors="replace"))
            return flask.Response(mark + make(string), mimetype="text/csv", headers=disposition)

        server.add_url_rule(f"/csv/{name}.csv", name, respond, methods=methods)

    for page in pages.values():
        for name in page.downloads:
            add(name, partial(_download, page, name), ["GET", "POST"] if page.own_data else ["GET"])
        if page.own_data:
            add(f"{page.name.lower()}-template", partial(_template, page.own_data), ["GET"])


def _mark_and_rest(string: str) -> tuple[str, str]:
    """The byte-order mark, if a query string asks for one, and what else it says."""
    pairs = parse_qsl(string, keep_blank_values=True)
    about = Query([BOM], urlencode([pair for pair in pairs if pair[0] == BOM.name]), strict=True)
    return "\ufeff" * about[BOM.name], urlencode([pair for pair in pairs if pair[0] != BOM.name])


def _template(own: OwnData, _string: str) -> str:
    return to_csv(own.template())


def _download(page: Page[Any], name: str, string: str) -> str:
    if page.own_data and flask.request.method == "POST":
        return _on_posted_file(page, page.own_data, name, string)
    query = page.query(string, strict=True)
    visitor.refuse_without_file(query)
    key = "csv", name, page.data_version(), query.string()
    return cache.text(key, lambda: to_csv(page.downloads[name](page.view(query, None))))


def _on_posted_file(page: Page[Any], own: OwnData, name: str, string: str) -> str:
    """Compute on the request's body. None of it is cached, logged or written."""
    pairs = parse_qsl(string, keep_blank_values=True)
    reading = Reading({option: value for option, value in pairs if is_option(option)})
    # A name may be both a reading option and a parameter, as `place` is.
    declared = {parameter.name for parameter in page.parameters}
    rest = [pair for pair in pairs if pair[0] in declared or not is_option(pair[0])]
    query = page.query(urlencode(rest), strict=True)
    content = limits.posted_file()
    with limits.own_files.run():
        table = page.downloads[name](page.view(query, own.read(content, reading, query)))

    # Percent-encoding keeps a user's text from breaking out of the header.
    account = quote(" ".join(reading.account())[:1200], safe=" :,.;")

    @flask.after_this_request
    def say_how_it_was_read(response: flask.Response) -> flask.Response:
        response.headers["Vaxboard-Reading"] = account
        return response

    return to_csv(table)
