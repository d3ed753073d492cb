"""The app: its shell, its session state and the views that the pages are made of."""
