"""What a cell or a heading says."""
