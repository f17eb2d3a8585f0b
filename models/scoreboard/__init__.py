"""The vaccination scoreboard of Verité Research, 2021."""
