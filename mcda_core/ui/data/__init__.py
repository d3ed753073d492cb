"""The Data page: get a table in, check what was understood, and correct it."""
