"""From a browser's request for a view to what it should show."""

import time
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from operator import methodcaller
from typing import Any

import orjson
from dash import html, no_update

from components import blocks, controls
from components.query import Query, QueryError
from components.widgets import Node, aria
from data import cache
from pages import own_data
from pages.page import EMBED, Job, Page
from web import embed, visitor
from web.visitor import Request

REGIONS = ("summary", "controls", "tabs", "progress", "detail")
_STEP_SECONDS = 0.1
"""How long one request may spend on a tab's jobs, and so the most that they can delay a slider."""


def opened(page: Page[Any], string: str, own: Any = None) -> tuple[Query, Any, dict[str, str]]:
    """A page's query and view, and what it adds to its URL on opening."""
    query = page.query(string, strict=False)
    query.given.pop(EMBED.name, None)  # A frame is cut from the same drawing as the whole view.
    mark = visitor.marked(query, own)
    view = page.view(query, own)
    if changes := page.opening(view):
        query.given |= {name: query.parameters[name].parse(text) for name, text in changes.items()}
        view = page.view(query, own)
    # A bad value stays in the URL, so that its notice does too.
    changes = {name: text for name, text in changes.items() if name not in query.problems}
    return query, view, changes | mark


def answer(page: Page[Any], query: Query, view: Any, jobs_done: bool = False) -> str:
    """The sentence that answers the open tab, or what the page needs before it can give one."""
    tab = page.tabs.get(query["tab"])
    try:
        if tab and tab.answer and (jobs_done or not tab.jobs(view)):
            return tab.answer(view)
        return page.answer(view)
    except QueryError as error:
        return error.on_page


def respond(page: Page[Any], request: Request) -> list[Any]:
    """The content of each of REGIONS, and then a reply for the browser's own use."""
    private = bool(request.file or request.own)
    with cache.capacity.run() if private else nullcontext():
        return _respond(page, request, private)


def _respond(page: Page[Any], request: Request, private: bool) -> list[Any]:
    version = page.data_version()
    own, clean, tried = visitor.data_of(page, request)
    framed = embed.asked(page, request.query)
    page, string = visitor.or_asking(page, request.query, own)
    query, view, changes = opened(page, string, own)

    def drawn(part: str, draw: Callable[[], Any]) -> Any:
        """Draw through the shared cache, which nothing from a visitor's file may enter."""
        if private:
            return orjson.loads(_to_json(draw()))
        key = page.path, part, version, query.string(), query.problems
        return orjson.loads(cache.text(key, lambda: _to_json(draw())))

    def top() -> tuple[str, str, list[Node], list[Node]]:
        notices = [blocks.notice(problem, tone="error") for problem in query.problems.values()]
        banner = [own_data.banner(query, clean.name)] if clean else []
        intro = blocks.intro(*_unless_unanswerable(page.intro, view, say=False))
        summary = [intro, *notices, *banner, *_unless_unanswerable(page.summary, view, say=False)]
        return answer(page, query, view), _subject(page, view), summary, page.controls(view)

    sentence, subject, summary, sidebar = drawn("top", top)
    detail: Node = no_update
    progress, done = None, 0
    if page.own_data and query["tab"] == "own":
        template = f"csv/{page.name.lower()}-template.csv?{controls.BOM.name}=true"
        more = page.own_data.more(view) if own is not None else []
        detail = [*own_data.tab(page.own_data, template, tried), *more]
        framed = framed and embed.ANSWER
    else:
        tab = page.tabs[query["tab"]]
        jobs = tab.jobs(view)
        if (ran := _work_on(jobs, request.done)) < len(jobs):
            progress, done = _progress(ran, len(jobs)), ran
        else:
            detail = drawn("detail", lambda: _unless_unanswerable(tab.draw, view, say=True))
            if jobs and tab.answer:
                sentence = drawn("answer", lambda: answer(page, query, view, jobs_done=True))

    reply = {
        "serial": request.serial,
        "answer": sentence,
        "subject": subject,
        "changes": changes,
        "version": version,
        "done": done,
    }
    if clean and clean != request.own:
        reply["own"] = clean.model_dump()
    tabs, progress = orjson.loads(_to_json([_tabs(page, query, view), progress]))
    if framed:
        summary, sidebar, tabs = embed.cautions(summary), [], []
        if not done:
            detail = [] if framed == embed.ANSWER else embed.picture(detail, framed)
    return [summary, sidebar, tabs, progress, detail, reply]


def _subject(page: Page[Any], view: Any) -> str:
    try:
        return page.subject(view)
    except QueryError:
        return ""


def _to_json(nodes: Node) -> str:
    """Dash's own encoder is much slower on a tree that has any component objects in it."""
    encode = methodcaller("to_plotly_json")
    return orjson.dumps(nodes, default=encode, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def _unless_unanswerable(draw: Callable[[Any], list[Node]], view: Any, say: bool) -> list[Node]:
    try:
        return draw(view)
    except QueryError as error:
        return [blocks.notice(error.on_page, tone="warning")] if say else []


def _work_on(jobs: Sequence[Job], done: int) -> int:
    """Run jobs for a moment. Return how many are now done."""
    until = time.monotonic() + _STEP_SECONDS
    while done < len(jobs):
        jobs[done]()
        done += 1
        if time.monotonic() > until:
            break
    return done


def _progress(done: int, total: int) -> Node:
    bar = html.Progress(value=str(done), max=total)
    return html.Label([f"Simulating: {done} of {total}", bar], className="progress")


def _tabs(page: Page[Any], query: Query, view: Any) -> list[Node]:
    choice = page.tab_choice
    return [
        controls.link(
            query,
            label,
            {"tab": None if name == choice.default else name, "page": None, "sort": None},
            **aria(current="true") if name == query["tab"] else {},
        )
        for name, label in choice.options.items()
        if name == query["tab"] or name not in page.tabs or page.tabs[name].shown(view)
    ]
