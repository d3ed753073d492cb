"""The parts of the `credisort` command."""
