"""The shipped data sets, and reading users' files."""
