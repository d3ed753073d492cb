"""Credisort's app. Start it with `credisort`, or with `streamlit run app.py`."""

from mcda_core.ui import shell

shell.run()
