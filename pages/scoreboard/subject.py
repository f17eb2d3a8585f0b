"""What a board is about. A country, a published campaign and a visitor's file are all one kind."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from urllib.parse import parse_qs

from components.query import Query
from data import doses, published
from data.countries import countries, country_code
from data.published import Published
from data.reading.reading import some
from data.reading.tallies import Area, Tallies
from models.scoreboard.rhythm import Rhythm
from pages.lazy import cached_property
from pages.scoreboard.parameters import PARAMETERS, SRI_LANKA

BUILT_IN = "COVID-19 vaccination"
_UNNAMED = "Your campaign"
_OF_THE_WHOLE: tuple[str, ...] = ("population", "extra_doses")


@dataclass(frozen=True)
class Subject:
    """A campaign's tallies, with its name and where they are from."""

    name: str
    tallies: Tallies
    credit: str
    population_credit: str
    assumed: Mapping[str, float] = field(default_factory=dict)
    """Defaults that hold for the whole, and not for each of its areas."""
    country: str | None = None
    """Its ISO3 code, if it is one of the countries in service."""
    published: Published | None = None

    @property
    def is_file(self) -> bool:
        """Whether it is the visitor's own."""
        return not (self.country or self.published)

    @property
    def said(self) -> Collection[str]:
        """The parameters to which its publisher has given defaults."""
        return parse_qs(self.published.defaults) if self.published else ()

    @cached_property
    def rhythm(self) -> Rhythm:
        """The unit that it is spoken of in. Countries share one, so that they can be compared."""
        campaign = self.tallies.whole.campaign
        return Rhythm.of(campaign) if campaign and not self.country else Rhythm()


def chosen(query: Query, own: Tallies | None) -> Subject:
    """The subject that a query names. It rejects the names of those that are not there."""
    campaigns, places = published.campaigns(), doses.current().places
    if query["campaign"] and not own and query["campaign"] not in campaigns:
        allowed = f"one that this site publishes ({some([*campaigns], 50) or 'it has none'})"
        query.reject("campaign", allowed)
    if "country" in query.given:
        code = country_code(query["country"])
        if code and (own or query["campaign"] or code in places):
            query.given["country"] = code
        else:
            allowed = f"the ISO3 code of a country with data ({some(sorted(places), 250)})"
            query.reject("country", allowed, on_page="one with data")

    if not own and not query["campaign"]:
        return of_country(query["country"])
    # A notice must not offer a default that was made for another campaign.
    for name, problem in query.problems.items():
        query.problems[name] = problem.rpartition(" The default")[0] or problem
    if own:
        return Subject(
            query["name"] or _UNNAMED, _for_course(own, query), "your file", "from your file"
        )
    return _of_published(campaigns[query["campaign"]], query)


def of_country(code: str) -> Subject:
    """One of the countries in service."""
    place = doses.current().places[code]
    tallies = Tallies(Area(place.name, place.campaign, place.population), basis="population")
    assumed = SRI_LANKA if code == "LKA" else {}
    return Subject(BUILT_IN, tallies, place.credit, place.population_credit, assumed, code)


def _of_published(campaign: Published, query: Query) -> Subject:
    """Its publisher's defaults become those of the query's own parameters."""
    tallies = campaign.tallies or Tallies(Area("", None))
    defaults = Query(PARAMETERS, campaign.defaults, strict=False).given
    assumed = {name: defaults.pop(name) for name in _OF_THE_WHOLE if name in defaults}
    for name, value in defaults.items():
        query.parameters[name] = replace(query.parameters[name], default=value)
    # Only its publisher may say what it is about.
    for name in ("name", "who"):
        query.given.pop(name, None)
    return Subject(
        campaign.name,
        _for_course(tallies, query),
        campaign.credit,
        "as published",
        assumed,
        published=campaign,
    )


def _for_course(tallies: Tallies, query: Query) -> Tallies:
    """The tallies for a longer course than they were read as, whose doses are all to count."""
    whole, course = tallies.whole.campaign, math.ceil(query["doses_per_person"])
    if whole is None or course <= whole.course:
        return tallies

    def longer(area: Area) -> Area:
        return replace(area, campaign=area.campaign and replace(area.campaign, course=course))

    caution = (
        f"The file was read as a course of {whole.course} doses, and any later ones are left out as"
        " boosters. If they are part of the course, say so where the file is read."
    )
    return replace(
        tallies,
        whole=longer(tallies.whole),
        areas=tuple(map(longer, tallies.areas)),
        totals=tuple(map(longer, tallies.totals)),
        cautions=(caution,) * bool((whole.boosters > 0).any()) + tallies.cautions,
    )


def names_of(query: Query) -> tuple[str, ...]:
    """What a file may call the country that a query names, if it names one."""
    code = country_code(query.given.get("country", ""))
    return countries()[code].names if code else ()
