"""The scoreboard for one query."""

import datetime as dt
from dataclasses import dataclass, replace
from functools import cached_property

from components.query import Query, QueryError
from data import doses
from data.countries import countries, country_code
from data.doses import Place
from data.reading.reading import some
from models.scoreboard import record
from models.scoreboard.campaign import Campaign, carry_forward
from models.scoreboard.pace import Goal, Pace, Status, halfway, score
from pages.scoreboard.parameters import SRI_LANKA


@dataclass(frozen=True)
class Board:
    """One place on one date. `code` is None for a visitor's own campaign."""

    query: Query
    code: str | None
    place: Place

    @classmethod
    def of(cls, query: Query, own: Place | None) -> "Board":
        """Check the query against the data."""
        places = doses.current().places
        if "country" in query.given:
            if (code := country_code(query["country"])) and (own or code in places):
                query.given["country"] = code
            else:
                query.reject(
                    "country", f"the ISO3 code of a country with data ({some(sorted(places), 250)})"
                )

        board = (
            cls(query, None, own) if own else cls(query, query["country"], places[query["country"]])
        )
        if own and "country" in query.given:
            country = countries()[query["country"]]
            board = replace(
                board,
                place=replace(
                    own, population=country.population, population_credit=doses.WORLD_BANK
                ),
            )
        first = board.place.campaign.first_report
        if isinstance(query["date"], dt.date) and query["date"] < first:
            query.reject("date", f"on or after the first report, {first}")
        return board

    @property
    def date(self) -> dt.date:
        """The date asked for, or else that of the last report."""
        asked = self.query["date"]
        return asked if isinstance(asked, dt.date) else self.place.campaign.last_report

    @property
    def deadline(self) -> dt.date:
        """The deadline asked for, or else the end of the year shown."""
        return self.query["deadline"] or self.date.replace(month=12, day=31)

    @property
    def defaults(self) -> dict[str, float | None]:
        """The assumptions that depend on the place."""
        usual = {name: self.query.parameters[name].default for name in SRI_LANKA}
        return {"population": self.place.population} | (SRI_LANKA if self.code == "LKA" else usual)

    @cached_property
    def goal(self) -> Goal:
        """The target, once there is a population to base it on."""
        if not (self.query["population"] or self.place.population):
            raise QueryError(f"Set the population of {self.place.name} to see its target.")
        return self.query.build(Goal, **self.defaults)

    @cached_property
    def known(self) -> Campaign:
        """The campaign as it was known on the date."""
        return self.place.campaign.until(self.date)

    @cached_property
    def pace(self) -> Pace:
        """The method, for every report up to the date."""
        return score(self.known, self.goal.doses, self.deadline, self.query["window"])

    @property
    def status(self) -> Status:
        """Where the campaign stands on the date."""
        return Status(self.pace.status[-1])

    @property
    def is_replay(self) -> bool:
        """Whether there are reports after the date."""
        return self.known.last_report < self.place.campaign.last_report

    def last_known(self, column: str) -> float:
        """The latest count of `people` or `fully`, which may be older than the last report."""
        return float(carry_forward(getattr(self.known, column))[-1])

    @cached_property
    def hindsight(self) -> tuple[float, record.Record]:
        """A total that the campaign did reach, and the record of projecting it.

        That total is the target if it was ever met, and otherwise the most doses reported.
        """
        campaign = self.place.campaign
        reached = min(self.goal.doses, float(campaign.doses.max()))
        return reached, record.track_record(
            score(campaign, reached, self.deadline, self.query["window"])
        )

    def opening(self) -> dict[str, str]:
        """A campaign that has met its target opens on a replay, from when it was half done."""
        try:
            if "date" in self.query.given or self.status != Status.MET:
                return {}
        except QueryError:
            return {}
        return {"date": str(halfway(self.place.campaign, self.goal.doses))}
