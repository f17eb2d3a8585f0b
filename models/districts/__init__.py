"""Ranking districts for aid: by Malani, Soman and Sachdeva's method, or by who is unprotected."""
