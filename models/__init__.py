"""The three methods as pure functions: no Dash, no files, no clock."""
