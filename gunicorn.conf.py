"""Gunicorn reads this when it is started from the project's root."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

from data import settings
from web.checks import stopping_on_faults
from web.serving import gunicorn_options

with stopping_on_faults():
    settings.check()
    globals().update(gunicorn_options())
