"""Outlines for maps: the built-in sets, users' files, and finding a table's rows among them."""
