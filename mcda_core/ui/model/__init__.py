"""The Model page: settings, and what was learned."""
