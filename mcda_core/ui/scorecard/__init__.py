"""The scorecard that people bring: its weights, scales and cut-offs, and what their examples say about it."""
