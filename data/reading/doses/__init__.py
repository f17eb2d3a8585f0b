"""A file of doses in any layout, by way of its long form. `build` takes it through these steps.

1. `timing` finds the periods, and `layout` puts the table in the form that `long` describes.
2. `roles`, `selection` and `splits` say what each column of labels does to the rows.
3. `merging` leaves a row for each series and period, and a column for each dose or measure.
4. `kinds` tells running totals from counts for each period.
5. `measures` finds the doses among the columns, with `choosing`, and `counts` combines them.
6. `groups` and `places` set totals aside, and `targets` finds the people to reach.
"""
