"""Is the programme worth it?"""
