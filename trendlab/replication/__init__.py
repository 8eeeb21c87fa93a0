"""Recomputing the papers' tables and figures with the public engine."""
