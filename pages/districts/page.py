"""The district page, put together."""

from pages.districts import downloads, summary, upload
from pages.districts.parameters import PARAMETERS
from pages.districts.priorities import Priorities
from pages.districts.tabs import allocate, firmness, overview
from pages.page import Method, Page, Tab

METHOD = Method(
    {
        "Future risk": (
            "Chance of infection × case fatality × population. The chance of infection is the"
            " steady daily rate that would have led to a district's immune share by 15 April 2021."
            " That share is an antibody survey, grown in step with confirmed cases, plus first"
            " doses."
        ),
        "Risk and logistics": (
            "Three parts the rank by future risk to one part the rank by government hospitals a"
            " head. More hospitals rank higher, because they can put equipment to use."
        ),
        "Read it with care": (
            "The method takes past spread as the guide to future spread, so the hardest-hit places"
            " come first. One state's survey stands in for all of India, and testing and death"
            " reporting vary widely. The authors published no final ranking to check against."
        ),
    },
    (
        (
            "Method: Malani, Soman and Sachdeva, “Note on Prioritization of Districts for Aid”, May"
            " 2021."
        ),
        (
            "Cases, deaths and doses: covid19india.org volunteers. Antibody shares: Malani et al."
            " 2021, Tamil Nadu."
        ),
        (
            "Populations: Census of India 2011. Hospitals: Rural Health Statistics 2019–20."
            " Outlines: spotmap."
        ),
    ),
)

PAGE = Page(
    path="districts",
    name="Districts",
    question="Where does aid go first?",
    description="India's 631 districts, ranked for aid by future risk and by hospital capacity.",
    method=METHOD,
    parameters=PARAMETERS,
    data_version=lambda: "built-in",
    view=Priorities.of,
    answer=summary.answer,
    summary=summary.summary,
    controls=summary.sidebar,
    tabs={
        "map": Tab("Map", overview.tab),
        "allocate": Tab("Allocate", allocate.tab),
        "firmness": Tab("How firm is the rank?", firmness.tab),
    },
    downloads={
        "districts": downloads.ranking,
        "allocation": allocate.table,
        "firmness": firmness.table,
    },
    own_data=upload.OWN_DATA,
)
