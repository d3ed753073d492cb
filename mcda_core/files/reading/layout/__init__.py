"""Where the table is."""
