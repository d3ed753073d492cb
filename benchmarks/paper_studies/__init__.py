"""The four studies of Liu, Kadziński, Liao, Mao and Wang, on our own data. See docs/paper-studies.md."""
