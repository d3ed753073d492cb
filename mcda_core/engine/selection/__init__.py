"""Everything that is inferred from the examples before the final fit: directions, orders and settings."""
