"""Saved projects in the app: the bar above every page, the list of them, and what a new session opens."""
