"""Private voting from the room's phones: its state, its record on disk, and the small server that phones talk to."""
