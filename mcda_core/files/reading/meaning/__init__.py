"""From columns to a problem."""
