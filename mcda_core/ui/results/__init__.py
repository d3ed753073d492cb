"""The Results page: every alternative with its class, and the downloads."""
