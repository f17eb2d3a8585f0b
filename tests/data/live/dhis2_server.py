"""A DHIS2 on loopback, as its Web API guide describes the analytics resource and its tokens."""

import json
from urllib.parse import urlsplit

TOKEN = "d2pat_InventedForTheseTests0123456789"
DOSES = "fbfJHSPpUQ1"
NAMES = {
    "fbfJHSPpUQ1": "Measles doses given",
    "fbfJHSPpUQ2": "Target population",
    "O6uvpzGd5p1": "Alder",
    "O6uvpzGd5p2": "Birch",
    "202601": "January 2026",
}


def analytics(rows, dimensions=("dx", "pe", "ou"), names=NAMES, **metadata):
    titles = {"dx": "Données", "pe": "Période", "ou": "Unité d'organisation"}
    headers = [
        {"name": name, "column": titles.get(name, name), "valueType": "TEXT", "meta": True}
        for name in dimensions
    ]
    value = {"name": "value", "column": "Value", "valueType": "NUMBER", "meta": False}
    items = {key: {"name": name} for key, name in names.items()}
    document = {"headers": [*headers, value], "metaData": {"items": items, **metadata}}
    return json.dumps(document | {"rows": rows, "width": len(headers) + 1}).encode()


def monthly(months):
    """Alder gives about 100 doses a month and Birch 250, of targets of 2,000 and 4,000."""
    return analytics(
        [
            [item, f"2026{month:02}", unit, f"{value + (item == DOSES) * (-1) ** month}.0"]
            for unit, values in (("O6uvpzGd5p1", (100, 2000)), ("O6uvpzGd5p2", (250, 4000)))
            for item, value in zip(("fbfJHSPpUQ1", "fbfJHSPpUQ2"), values, strict=True)
            for month in reversed(months)
        ]
    )


def error(status, message, code="E7108"):
    said = {"httpStatusCode": status, "status": "ERROR", "message": message, "errorCode": code}
    return json.dumps(said).encode()


def play_dhis2(files, body):
    """Have a loopback server answer as DHIS2 does, and return an analytics address on it."""

    def respond(handler):
        kind = {"Content_Type": "application/json"}
        if handler.headers["Authorization"] != f"ApiToken {TOKEN}":
            handler.send(error(401, "Unauthorized"), 401, **kind)
        elif "dimension=pe:" not in urlsplit(handler.path).query:
            handler.send(error(409, "At least one period must be given", "E7104"), 409, **kind)
        else:
            chunks = b"%x\r\n%b\r\n0\r\n\r\n" % (len(body), body)
            handler.send(chunks, length=False, Transfer_Encoding="chunked", **kind)

    files.respond = respond
    query = (
        "dimension=dx:fbfJHSPpUQ1;fbfJHSPpUQ2&dimension=ou:LEVEL-2&dimension=pe:MONTHS_THIS_YEAR"
    )
    return files.url.replace("doses.csv", f"api/analytics.json?{query}")
