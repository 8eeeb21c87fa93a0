"""Numerical building blocks on plain arrays. Time runs down axis 0, with a series in each column."""
