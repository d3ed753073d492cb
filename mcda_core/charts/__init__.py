"""Functions that return Plotly figures, for the app and the report alike."""
