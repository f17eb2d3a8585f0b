"""The district page's answer, what to know beside it, and its controls."""

from urllib.parse import quote

from dash import html

from components import blocks, controls
from components.formats import amount, count, listed, whole
from components.widgets import Node
from models.districts import gap
from models.districts.support import flagged
from pages import mapping
from pages.districts import wording
from pages.districts.parameters import RANKINGS
from pages.districts.priorities import Priorities
from pages.districts.subject import campaigns
from pages.districts.tabs import allocate

_FINDS = 6


def answer(view: Priorities) -> str:
    """Which districts come first, in a sentence."""
    return wording.headline(
        view, _most_left(view) if view.ranking == "gap" else _most_at_risk(view)
    )


def _most_at_risk(view: Priorities) -> str:
    shown, noun = view.shown, view.subject.noun
    if view.ranking == "risk" and not shown["risk"].any():
        return f"no {noun} has any future risk by this method, so none comes first."
    leading = shown[shown["risk"] > 0] if view.ranking == "risk" else shown
    first = [*map(wording.short, leading["district"].head(wording.NAMED))]
    verb, aid = "comes" if len(first) == 1 else "come", ""
    if view.subject.built_in:
        verb, aid = "came", " for masks," if view.ranking == "risk" else " for oxygen,"
    among = count(len(shown), noun)
    return f"{listed(first)} {verb} first of {among}{aid} by {wording.ranked_by(view)}."


def _most_left(view: Priorities) -> str:
    shown, noun = view.shown, view.subject.noun
    short = shown[shown["unprotected"] > 0]
    what, first = wording.ranked_by(view), short.head(wording.NAMED)
    names, total = listed([*map(wording.short, first["district"])]), short["unprotected"].sum()
    among = count(len(shown), noun)
    if short.empty:
        return f"by these figures, none of the {among} ranked has {what}."
    if len(short) == len(first) < len(shown):
        verb = "has" if len(short) == 1 else "have"
        return f"of {among}, only {names} {verb} {what}: {amount(wording.left(view, total))}."
    if len(shown) <= wording.NAMED:
        first = first.head(1)
        names = wording.short(first["district"].iloc[0])
    part = wording.share(first["unprotected"].sum() / total)
    return (
        f"{names} {'has' if len(first) == 1 else 'have'} the most {what}, {part} of the"
        f" {amount(wording.left(view, total))} in {among}."
    )


def intro(view: Priorities) -> list[Node]:
    """What a newcomer is looking at."""
    if view.subject.campaign:
        board = html.A("its scoreboard", href=f"./?campaign={quote(view.subject.campaign[0])}")
        return ["These are a live campaign's areas, ranked by what is left. See ", board, "."]
    if view.subject.round:
        return ["These are your campaign's areas, ranked by what is left."]
    if not view.subject.built_in:
        return ["These are your own areas, ranked for aid."]
    own = controls.link(view.query, "Rank your own country's areas", {"tab": "own"})
    return ["This is a replay of India on 7 May 2021. ", own, "."]


def summary(view: Priorities) -> list[Node]:
    """The key numbers, and what the ranking rests on."""
    if view.subject.built_in:
        if view.ranking != "logistics" and view.measure != "capacity":
            return []
        return [
            blocks.notice(
                "Private hospitals and medical colleges are not counted, so large cities look worse"
                " off than they are: Kolkata has none.",
                tone="warning",
            )
        ]
    facts = [
        *(() if view.subject.round else wording.stand_ins(view.support)),
        *view.subject.cautions,
    ]
    return [
        *(blocks.notice(text, tone="warning") for text in _warnings(view)),
        blocks.notice(" ".join(facts)) if facts else None,
        _key_numbers(view) if view.ranking == "gap" else None,
    ]


def _warnings(view: Priorities) -> list[str]:
    lacking = "a report or a target" if view.subject.round else "a figure"
    late = flagged(view.shown, "late_report")
    rows = {
        f"Not ranked, and given nothing, for want of {lacking}": view.unranked,
        "Ranked on an older report, so perhaps too high": view.shown[late],
    }
    if view.ranking == "gap":
        odd = view.table.index[gap.at_odds(view.table)]
        rows["Stated coverage is used, though the count vaccinated does not come to it"] = (
            view.shown[view.shown.index.isin(odd)]
        )
    return [
        f"{what}: {wording.named(frame['district'], 5)}."
        for what, frame in rows.items()
        if len(frame)
    ]


def _key_numbers(view: Priorities) -> Node:
    shown = view.shown
    people = shown["to_reach"].sum()
    reached = (shown["coverage"] * shown["to_reach"]).sum() / (people or 1)
    lowest = shown.sort_values("coverage", kind="stable").iloc[0]
    short = (shown["unprotected"] > 0).sum()
    return blocks.stats(
        blocks.stat(
            wording.label(view, "unprotected"),
            amount(wording.left(view, shown["unprotected"].sum())),
            f"In {whole(short)} of {count(len(shown), view.subject.noun)}",
        ),
        blocks.stat(
            wording.label(view, "coverage"),
            wording.share(reached),
            f"Of {amount(people)} people to reach",
            _aim(view),
        ),
        blocks.stat("Lowest", wording.share(lowest["coverage"]), lowest["district"]),
    )


def _aim(view: Priorities) -> str:
    if not view.subject.round:
        return ""
    share, doses = wording.share(view.subject.round.target_share), view.subject.doses_per_person
    return f"{share} of each area, with {doses:g} dose{'s' * (doses != 1)} each"


def sidebar(view: Priorities) -> list[Node]:
    """The controls."""
    query, subject = view.query, view.subject
    states = {"": "All states"} | {state: state for state in view.states[:1000]}
    measures = [(name, wording.label(view, name)) for name in view.measures]
    show = {"options": measures} | ({} if view.atlas.drawable else {"label": "Draw bars of"})
    hint = "Old names work too" if subject.built_in else ""
    return [
        _campaigns(view),
        _ranking(view),
        *(allocate.settings(view) if query["tab"] == "allocate" else ()),
        controls.control(query, "show", view.measure, **show) if query["tab"] == "map" else None,
        controls.picker(query, "state", states) if view.states else None,
        controls.control(query, "find", live=True, placeholder=hint),
        _finds(view) if query["find"] else None,
        *(_own_controls(view) if not subject.built_in and not subject.campaign else ()),
        _assumptions(view),
        controls.reset(query, keep=_kept(view)),
    ]


def _kept(view: Priorities) -> list[str]:
    """What says which data this is, and so outlasts a reset."""
    aims = ["target_share", "doses_per_person"] if view.subject.round else []
    return ["file", "campaign", "title", "map", *aims]


def _own_controls(view: Priorities) -> list[Node]:
    # The tab for a visitor's own data has the choice of map, beside their outlines.
    chooser = mapping.chooser(view.query, view.atlas) if view.query["tab"] != "own" else None
    return [chooser, controls.control(view.query, "title", placeholder="Measles, December 2026")]


def _campaigns(view: Priorities) -> Node:
    live = {key: each.name for key, each in campaigns().items()}
    if not live or not (view.subject.built_in or view.subject.campaign):
        return None
    return controls.picker(view.query, "campaign", {"": "COVID-19 in India, 2021"} | live)


def _ranking(view: Priorities) -> Node:
    possible = view.support.rankings
    if len(possible) == 1:
        return None
    options = [(name, RANKINGS[name]) for name in possible]
    if view.subject.built_in:
        uses = "Future risk is for masks. Risk and logistics is for oxygen, which needs hospitals."
        more = {"kind": "choice", "help": uses}
    else:
        more = {"kind": "choice" if len(possible) == 2 else "select"}
    return controls.control(view.query, "ranking", view.ranking, options=options, **more)


def _assumptions(view: Priorities) -> Node:
    query, subject = view.query, view.subject
    if subject.round:
        return controls.group(
            query,
            "The target",
            ("target_share", "doses_per_person", "date"),
            target_share=subject.round.target_share,
            doses_per_person=subject.doses_per_person,
            date=subject.round.whole.last_report,
        )
    if view.ranking == "gap":
        return None
    names = ["immune_cap", "at_risk"]
    names += ["hospital_priority", "risk_weight"] * view.support.hospitals
    # A visitor's table brings its own hospitals and immune shares.
    names += ["hospitals", "rural_sero", "urban_sero"] * subject.built_in
    return controls.group(query, "What moves the ranking", names)


def _finds(view: Priorities) -> Node:
    items = []
    for index, name in view.found.head(_FINDS).items():
        district, state = view.table.loc[[index], ["district", "state"]].iloc[0]
        about = ", ".join(filter(None, [f"for {name}" if name != district else "", state]))
        link = controls.link(view.query, district, {"district": str(index), "page": None})
        items.append(html.Li([link, html.Span(f" {about}", className="fine")]))
    if (more := len(view.found) - _FINDS) > 0:
        items.append(html.Li(f"and {more:,} more", className="fine"))
    where = f" in {view.query['state']}" if view.query["state"] else ""
    return html.Ul(
        items or html.Li(f"No {view.subject.noun}{where} has that name.", className="fine"),
        className="matches",
    )
