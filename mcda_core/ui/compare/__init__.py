"""The Compare page: every variant and rival on the user's own examples."""
