"""Commands that make the built-in tables. The running app uses only what they write."""
