"""The scoreboard's tabs, a file each."""
