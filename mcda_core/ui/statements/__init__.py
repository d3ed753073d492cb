"""Making statements where their question comes up: a small form for each kind, one list, and what each has done."""
