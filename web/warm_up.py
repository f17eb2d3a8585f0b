"""Work done once at start-up, so that no visitor waits for it."""

import gc

from threadpoolctl import threadpool_limits

from data import cache, settings
from models.sindh import engine
from pages.scenarios import results
from web import callback
from web.shell import Shell


def warm_up(app: Shell) -> None:
    """Compile the engine, run the baselines, draw each page, and compress the largest script."""
    # The matrices are small, and idle BLAS threads would spin on the cores that requests need.
    threadpool_limits(1)
    engine.keep_compiled_code_in(
        str(settings.scratch() / "compiled" / cache.code_version("models"))
    )
    results.run_usual_baselines()

    client = app.server.test_client()
    for path in app.pages:
        client.get(f"/{path}")
        client.post("/_dash-update-component", json=callback.envelope({"page": path, "query": ""}))
    for encoding in ("br", "gzip"):
        client.get(
            "/_dash-component-suites/plotly/package_data/plotly.min.js",
            headers={"Accept-Encoding": encoding},
        )

    cache.stores().close()
    # What is loaded now lives for good. Sparing it collection keeps its pages shared after a fork.
    gc.collect()
    gc.freeze()
