"""Turn the Markdown in slides/ into decks, with the built book's figures and numbers.

``source`` reads a deck, ``book`` reads the site, ``layout`` joins the two, and
``publish`` writes the folder.
"""
