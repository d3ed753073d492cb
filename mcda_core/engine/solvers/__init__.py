"""The solvers, one to a file: Newton's method for the likelihood, and three for the paper's P1."""
