"""The scenario page's key numbers and its controls."""

from functools import cache

from components import blocks, controls
from components.query import Query
from components.widgets import Node
from pages.scenarios import wording
from pages.scenarios.parameters import NAMES
from pages.scenarios.pins import check_pins
from pages.scenarios.results import Scenario, published

_IN_SIGHT = ("efficacy", "price", "courses_per_day", "campaign_days")
_GROUPS = {
    "Vaccine": ("vaccine_years", "blocks", "protection", "doses"),
    "Rollout": ("scale_up", "priority_days", "start"),
    "Costs and values": (
        "threshold",
        "delivery_cost",
        "perspective",
        "horizon_years",
        "discount_costs",
        "discount_dalys",
        "comorbidity",
    ),
    "Epidemic": ("natural_years", "t0", "r0"),
}


_presets = cache(published)


def view(query: Query, _own: None) -> Scenario:
    """The scenario on the controls."""
    check_pins(query)
    return Scenario.of(query)


def summary(scenario: Scenario) -> list[Node]:
    """The key numbers, and any reason to doubt them."""
    return [
        *(blocks.notice(warning, tone="warning") for warning in wording.warnings(scenario)),
        wording.key_numbers(scenario),
        blocks.note(f"{wording.DALY} {wording.ICER} {wording.uncertainty(scenario)}"),
    ]


def sidebar(scenario: Scenario) -> list[Node]:
    """The controls."""
    query, presets = scenario.query, _presets()
    current = next(
        (name for name, each in presets.items() if each.differences == scenario.differences), None
    )
    return [
        controls.presets(
            "The paper's scenarios",
            {name: each.as_changes for name, each in presets.items()},
            current,
        ),
        *(controls.control(query, name) for name in _IN_SIGHT),
        *(controls.group(query, title, names) for title, names in _GROUPS.items()),
        controls.reset(query, keep=set(query.parameters) - set(NAMES)),
    ]
