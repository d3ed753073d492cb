"""Participants' votes, from their own files or from a results workbook."""
