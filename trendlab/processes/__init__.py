"""Data-generating processes and the models of their errors."""
