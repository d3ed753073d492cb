"""Small helpers that know nothing of sorting: array types, English phrases, progress, and where the app lies."""
