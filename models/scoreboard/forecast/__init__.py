"""A range for the doses to come, fitted across past campaigns. `docs/forecast.md` has the method.

`state` describes a campaign at a report, `law` turns that into a distribution, and `outlook` keeps
to its limits. `fit` finds the ten numbers in `fitted`, and `scoring` cross-validates them.
"""
