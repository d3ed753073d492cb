"""The views that answer a group's questions. The pages lay them out as tabs."""
