"""Ballots on file: a blank one to hand out, and the filled-in ones read back."""

from mcda_core.files.ballots.writing import blank_ballot
from mcda_core.files.reading.ballots.ballots import BallotReading, read_ballots

__all__ = ["BallotReading", "blank_ballot", "read_ballots"]
