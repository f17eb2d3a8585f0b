"""A file of doses in any layout, by way of its long form.

`timing` finds the periods, and `layout` puts the file in long form. `splits` says what each column of
labels does to the rows, and `merging` leaves one row for each series and period. `kinds` tells running
totals from counts for each period, `measures` finds the doses among the columns, `groups` and `places`
set totals aside, and `build` adds up what is left.
"""
