"""The one parser of dates that are written as text, for files and for the index of a Series.

`words` knows months and quarters by name, `spellings` reads one label, and `sequences` those that
only a whole column shows. `parsing` turns all the labels of a series into dates, and `damage`
notices what a spreadsheet has done to them.
"""
