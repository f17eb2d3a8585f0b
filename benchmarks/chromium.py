"""The machine's own Chromium, for benchmarks and tests."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
_DRAWN = """() => document.body.dataset.state === "ready"
    && !document.querySelector("[aria-busy=true]")"""


def find() -> str | None:
    """The path in CHROMIUM, or else the first of the usual names on PATH."""
    return next(filter(None, map(shutil.which, [os.environ.get("CHROMIUM", ""), *_NAMES])), None)


@contextmanager
def launched() -> Iterator[Browser]:
    """A headless browser."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find())
        yield browser
        browser.close()


def settle(page: Page) -> None:
    """Wait until the view is the one that was asked for, and its charts have been drawn."""
    # The content security policy forbids the eval that wait_for_function would use.
    page.evaluate(
        f"""() => new Promise((resolve, reject) => {{
            const drawn = {_DRAWN};
            const look = () => drawn() ? requestAnimationFrame(resolve) : setTimeout(look, 10);
            setTimeout(reject, 60000, new Error(`The page is ${{document.body.dataset.state}}`));
            requestAnimationFrame(() => setTimeout(look));  // after any resize has been noticed
        }})"""
    )
