"""At what price is the programme worth it?"""

import math

import numpy as np
import pandas as pd

from components import blocks, charts, controls
from components.charts import BLUE, ORANGE
from components.formats import cents, money, percent
from components.widgets import Node
from models.arrays import Floats
from models.sindh.decisions import break_even_price, chance_cost_effective
from models.sindh.intervals import Interval, interval
from pages.page import Job
from pages.scenarios import wording
from pages.scenarios.results import Scenario


def _by_efficacy(scenario: Scenario) -> dict[float, Scenario]:
    efficacies = sorted(
        {scenario.query["efficacy"], 0.01, *(tenths / 10 for tenths in range(1, 11))}
    )
    return {efficacy: scenario.changed(efficacy=str(efficacy)) for efficacy in efficacies}


def jobs(scenario: Scenario) -> list[Job]:
    """A simulation for each efficacy on the map."""
    return [each.simulate for each in _by_efficacy(scenario).values()]


def _limits(scenario: Scenario) -> dict[str, Interval]:
    thresholds = {"cost_saving_price": 0, "cost_effective_price": scenario.query["threshold"]}
    return {
        name: interval(break_even_price(scenario.appraisal, value))
        for name, value in thresholds.items()
    }


def limits_table(scenario: Scenario) -> pd.DataFrame:
    """The highest price a dose that is cost saving, and that is under the threshold."""
    return pd.DataFrame(
        {"metric": name, **each._asdict()} for name, each in _limits(scenario).items()
    )


def map_table(scenario: Scenario) -> pd.DataFrame:
    """The same at each efficacy."""
    parts = {efficacy: limits_table(each) for efficacy, each in _by_efficacy(scenario).items()}
    return pd.concat(parts, names=["efficacy"]).reset_index("efficacy")


def chances_table(scenario: Scenario) -> pd.DataFrame:
    """The chance of being cost-effective, by threshold."""
    ratios = scenario.appraisal.total("icer")
    top = 1.25 * max(scenario.query["threshold"], ratios[np.isfinite(ratios)].max(initial=80))
    step = 10.0 ** math.floor(math.log10(top / 100))
    thresholds = np.unique([scenario.query["threshold"], *np.arange(0, top, step)])
    chances = [chance_cost_effective(scenario.appraisal, each) for each in thresholds]
    return pd.DataFrame({"threshold": thresholds, "chance": chances})


def _price(value: float) -> str:
    """Rounded down, so that the price shown is itself low enough."""
    return cents(math.floor(value * 100) / 100) if value >= 0 else "no price"


def tab(scenario: Scenario) -> list[Node]:
    """The whole tab."""
    saving, effective = _limits(scenario).values()
    threshold = scenario.show("threshold")
    chance = chance_cost_effective(scenario.appraisal, scenario.query["threshold"])
    key_numbers = blocks.stats(
        blocks.stat(
            "Cost saving up to", _price(saving.median).capitalize(), wording.span(saving, _price)
        ),
        blocks.stat(
            "Cost-effective up to",
            _price(effective.median).capitalize(),
            wording.span(effective, _price),
        ),
        blocks.stat(
            f"Chance at {scenario.show('price')}", percent(chance), "of being cost-effective"
        ),
    )
    lead = (
        f"The price of a dose, before freight, wastage and delivery, at {threshold} a DALY. “No"
        " price” means that even a free vaccine would not do."
    )
    return [
        blocks.panel("The highest price worth paying", key_numbers, lead=lead),
        _map(scenario),
        _chances(scenario),
        controls.downloads(
            scenario.query,
            price="Break-even prices",
            price_map="By efficacy",
            acceptability="By threshold",
        ),
    ]


def _map(scenario: Scenario) -> Node:
    medians = map_table(scenario).pivot_table("median", "efficacy", "metric", aggfunc="first")
    efficacy = medians.index.to_numpy()
    saving, effective = (
        medians[name].to_numpy() for name in ("cost_saving_price", "cost_effective_price")
    )
    price = scenario.query["price"]
    top = 1.15 * max(price, effective.max(), 1)

    def clipped(values: Floats) -> Floats:
        return np.clip(values, -top, top)

    floor, ceiling = np.full(len(efficacy), -top), np.full(len(efficacy), top)
    traces = [
        charts.area(
            "Over the threshold", efficacy, clipped(effective), ceiling, charts.tint(ORANGE, 0.25)
        ),
        charts.area(
            "Cost-effective", efficacy, clipped(saving), clipped(effective), charts.tint(BLUE, 0.3)
        ),
        charts.area("Cost saving", efficacy, floor, clipped(saving), charts.tint(BLUE, 0.7)),
        charts.line(
            "",
            efficacy,
            effective,
            ORANGE,
            hovertemplate="Cost-effective up to %{y:$.2f}<extra></extra>",
        ),
        charts.line(
            "", efficacy, saving, BLUE, hovertemplate="Cost saving up to %{y:$.2f}<extra></extra>"
        ),
        charts.dots(
            "This scenario",
            [scenario.query["efficacy"]],
            [price],
            charts.PURPLE,
            14,
            "diamond",
            hoverinfo="skip",
            cliponaxis=False,
        ),
    ]
    drawing = charts.figure(
        traces,
        x={"title": {"text": "Efficacy"}, "tickformat": ".0%", "range": [0, 1]},
        y={"title": {"text": "Price a dose"}, "tickprefix": "$", "range": [0, top]},
    )
    rows = [
        [percent(each), _price(low), _price(high)]
        for each, low, high in zip(efficacy, saving, effective, strict=True)
    ]
    return charts.chart(
        "price-map",
        "The verdict, by price and efficacy",
        "Everything else is as on the controls.",
        drawing,
        (["Efficacy", "Cost saving up to", "Cost-effective up to"], rows),
        wording.source(scenario, bands=False),
        size="tall",
    )


def _chances(scenario: Scenario) -> Node:
    thresholds, chances = chances_table(scenario).to_numpy().T
    drawing = charts.figure(
        [charts.line("Chance", thresholds, chances, BLUE, cliponaxis=False)],
        x={"title": {"text": "Threshold a DALY"}, "tickprefix": "$"},
        y={"tickformat": ".0%", "hoverformat": ".0%", "range": [0, 1.03]},
        shapes=[charts.rule("Your threshold", scenario.query["threshold"], anchor="right")],
    )
    rows = charts.sampled(len(chances), lambda n: [money(thresholds[n]), percent(chances[n])])
    return charts.chart(
        "chances",
        "The chance of being cost-effective",
        "The share of draws under each threshold. The real curve is flatter: the draws reflect the"
        " fit only.",
        drawing,
        (["Threshold", "Chance"], rows),
        wording.source(scenario, bands=False),
    )
