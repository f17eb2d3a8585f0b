"""Comparing names as people spell them."""

import unicodedata


def name_key(name: str) -> str:
    """A name without case, accents, spaces or punctuation. It is never a fuzzy match."""
    letters = unicodedata.normalize("NFKD", name.replace("&", "and").casefold())
    # Latin accents go; the vowel signs of Indic scripts, which are marks too, stay.
    kept = (
        c for c in letters if unicodedata.category(c)[0] in "LNM" and not "\u0300" <= c <= "\u036f"
    )
    return "".join(kept).removeprefix("the") if letters.startswith("the ") else "".join(kept)
