"""The Priorities page: ranking the classes, and what that does to the model."""
