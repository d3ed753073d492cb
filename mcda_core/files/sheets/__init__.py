"""What the results workbook, the template and the ballots are all built from."""
