"""Built-in tables, users' files, refreshed data and the cache."""

from pathlib import Path

BUILTIN = Path(__file__).parent / "builtin"
