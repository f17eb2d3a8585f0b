"""Keeping the scoreboard fresh: download, check, store, and do it again later."""
