"""Gunicorn reads this when it is started from the project's root."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent))

from web.serving import gunicorn_options

globals().update(gunicorn_options())
