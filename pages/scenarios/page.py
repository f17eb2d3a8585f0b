"""The scenario page, put together."""

from data import posteriors
from pages.page import Method, Page, Tab
from pages.scenarios import downloads, fitted, pins, summary, wording
from pages.scenarios.parameters import PARAMETERS
from pages.scenarios.tabs import brief, compare, evidence, outcomes, price, sensitivity

METHOD = Method(
    {
        "The epidemic": (
            "Sindh's 50.6 million people, in 16 age bands, meet at home, work, school and"
            " elsewhere. They are born and age, and their immunity wanes. The day that the virus"
            " arrived and its R0 are fitted to reported cases and deaths in 2020."
        ),
        "The result": (
            "Each of 100 draws from the fit is run with the programme and without, as you move a"
            " control. The difference gives the cases, deaths and DALYs averted. The programme's"
            " cost, less the care that it saves, is the net cost."
        ),
        "Read it with care": " ".join(brief.CAVEATS),
    },
    (
        (
            "Model: Pearson et al., “COVID-19 vaccination in Sindh Province, Pakistan”, PLoS"
            " Medicine 18(10): e1003815, 2021."
        ),
        (
            "Contacts: Prem, Cook and Jit 2017, and Google's mobility reports. Reports: Government"
            " of Pakistan."
        ),
    ),
)

PAGE = Page(
    path="scenarios",
    name="Scenarios",
    question="Is the programme worth it?",
    description=(
        "The health gains and costs of COVID-19 vaccination in Sindh, for any programme you set."
    ),
    method=METHOD,
    parameters=PARAMETERS,
    data_version=lambda: posteriors.served().version,
    view=summary.view,
    answer=wording.verdict,
    summary=summary.summary,
    controls=summary.sidebar,
    tabs={
        "results": Tab("Results", outcomes.tab),
        "compare": Tab("Compare", compare.tab, pins.jobs),
        "price": Tab("Price", price.tab, price.jobs),
        "sensitivity": Tab("What matters most", sensitivity.tab, sensitivity.jobs),
        "evidence": Tab("Evidence", evidence.tab, evidence.jobs),
        "brief": Tab("Brief", brief.tab),
    },
    downloads={
        "scenario": downloads.totals,
        "scenario-years": downloads.years,
        "scenario-ages": downloads.ages,
        "scenario-costs": downloads.costs,
        "scenario-curves": downloads.curves,
        "compare": pins.results_table,
        "frontier": pins.frontier_table,
        "price": price.limits_table,
        "price-map": price.map_table,
        "acceptability": price.chances_table,
        "tornado": sensitivity.table,
        "paper": evidence.table,
        "fit": fitted.table,
        "out-of-sample": fitted.later_table,
    },
)
