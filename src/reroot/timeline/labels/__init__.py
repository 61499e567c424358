"""The one parser of dates that are written as text, for files and for the index of a Series.

`words` knows months and quarters by name, `spellings` reads one label, `parsing` reads all the
labels of a series together, and `damage` notices what a spreadsheet has done to them.
"""
