"""The one reader of users' files: CSV, TSV and workbooks, as people save them.

`sheets` and `workbooks` turn bytes into rows; `headers`, `grid` and `table` find the columns; and
`numbers` and `dates` read the cells. `words` says what a header means, and `totals` what adds up.
`campaigns` (with `doses`), `districts` and `reports` each read one kind of file.
"""
