"""Tests of the null that a series has a unit root."""
