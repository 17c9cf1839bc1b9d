"""Finding a wording in the text of a PDF, where … stands for anything."""

import re


def squeezed(text):
    """A PDF keeps no spaces, only distances, and its reader guesses."""
    return re.sub(r"\s", "", text)


def states(text, wording):
    return re.search(".*?".join(map(re.escape, squeezed(wording).split("…"))), squeezed(text))
