"""Compare the results of two vintages, for `reroot diff`.

`pairs` matches the cells of two runs, `decisions` finds the tests among them, and `data_causes` and
`other_causes` say why they may differ. `comparison` gathers all that. `summary` puts it in a few
sentences, `details` lists it, and `diff` lays both out.
"""
