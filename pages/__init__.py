"""A folder a page: its parameters, its cached results, and how they are drawn and downloaded."""
