"""The one reader of users' files: CSV, TSV and xlsx, as people save them.

`sheets` turns bytes into rows, `table` finds the columns, `numbers` and `dates` read the cells.
`campaigns`, `districts` and `reports` each say what one kind of file must hold.
"""
