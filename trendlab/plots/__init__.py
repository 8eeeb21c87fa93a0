"""Matplotlib drawing that takes plain arrays."""
