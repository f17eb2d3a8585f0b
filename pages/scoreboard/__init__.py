"""Are we on pace?"""
