"""Handing out the lessons, and starting the servers that show them."""
