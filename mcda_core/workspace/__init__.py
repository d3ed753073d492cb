"""A project while it is worked on: edits, undo, autosave, and the store of saved projects."""
