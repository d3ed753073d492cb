"""Ballots on file: a blank one to hand out, and the filled-in ones read back."""

from mcda_core.files.ballots.reading import BallotReading, read_ballots
from mcda_core.files.ballots.writing import blank_ballot

__all__ = ["BallotReading", "blank_ballot", "read_ballots"]
