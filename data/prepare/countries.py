"""Make the country table: `python -m data.prepare.countries`, with the `prepare` extra."""

import pandas as pd
import pycountry
import pypopulation

from data import BUILTIN

EVERYDAY_NAMES = {
    "BES": "Bonaire Sint Eustatius and Saba",
    "BRN": "Brunei",
    "CIV": "Côte d'Ivoire|Ivory Coast",
    "COD": "Democratic Republic of Congo|DR Congo|Democratic Republic of the Congo",
    "CPV": "Cabo Verde|Cape Verde",
    "FLK": "Falkland Islands",
    "FRO": "Faroe Islands|Faeroe Islands",
    "FSM": "Micronesia|Micronesia (country)",
    "MAC": "Macao|Macau",
    "PSE": "Palestine",
    "RUS": "Russia",
    "SHN": "Saint Helena",
    "SWZ": "Eswatini|Swaziland",
    "TLS": "Timor-Leste|East Timor|Timor",
    "TUR": "Türkiye|Turkey",
    "VAT": "Vatican",
    "VGB": "British Virgin Islands",
    "VIR": "United States Virgin Islands",
}
"""Names in common use that ISO 3166 lacks. The first is the one shown."""


def main() -> None:
    """Write each country's code, names and 2019 population (World Bank)."""
    names = {"XKX": ["Kosovo", "OWID_KOS"]}
    for country in pycountry.countries:
        iso = [getattr(country, kind, "") for kind in ("common_name", "name", "official_name")]
        everyday = EVERYDAY_NAMES.get(country.alpha_3, "").split("|")
        names[country.alpha_3] = list(dict.fromkeys(filter(None, everyday + iso)))

    rows = [
        (code, name, pypopulation.get_population(code), "|".join(others))
        for code, (name, *others) in sorted(names.items())
    ]
    table = pd.DataFrame(rows, columns=["code", "name", "population", "other_names"])
    table.to_csv(BUILTIN / "countries.csv", index=False, float_format="%.0f")


if __name__ == "__main__":
    main()
