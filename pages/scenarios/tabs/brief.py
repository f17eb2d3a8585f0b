"""A brief to print: the verdict, the main charts, the assumptions, the caveats and the link."""

from urllib.parse import urlencode

from dash import html

from components import blocks, controls
from components.widgets import Node, widget
from pages.scenarios import wording
from pages.scenarios.parameters import SCENARIO
from pages.scenarios.results import Scenario
from pages.scenarios.tabs import outcomes

CAVEATS = (
    (
        "The model is fitted to 2020. It knows nothing of later variants, or of the campaign that"
        " really took place."
    ),
    (
        "Hospitals are taken to treat everyone who needs them, so the care that is saved may be"
        " overstated."
    ),
    "The net cost is a small difference between large sums, and moves a lot with either.",
)


def tab(scenario: Scenario) -> list[Node]:
    """The whole tab."""
    assumptions = [
        html.Li([f"{parameter.label}: ", html.Strong(scenario.show(parameter.name))])
        for parameter in SCENARIO
        if scenario.query[parameter.name] is not None
    ]
    caveats = [*wording.warnings(scenario), wording.uncertainty(scenario), *CAVEATS]
    brief = blocks.panel(
        "Is COVID-19 vaccination worth it in Sindh?",
        html.P(wording.verdict(scenario), className="verdict"),
        wording.key_numbers(scenario, full=False),
        blocks.note(f"{wording.DALY} {wording.ICER}"),
        outcomes.epidemic(scenario),
        blocks.columns(
            outcomes.cumulative(scenario, "deaths_averted"), outcomes.net_cost(scenario)
        ),
        blocks.panel("Assumptions", html.Ul(assumptions, className="assumptions")),
        blocks.panel("Caveats", html.Ul([html.Li(caveat) for caveat in caveats])),
        blocks.note(
            "Made with Vaxboard. To reproduce it: ",
            widget("Address", query=urlencode(scenario.differences)),
        ),
        kind="brief",
    )
    return [
        html.Div(widget("Print"), className="row"),
        brief,
        controls.downloads(scenario.query, scenario="Totals"),
    ]
