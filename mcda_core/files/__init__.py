"""Everything that Credisort reads and writes."""
