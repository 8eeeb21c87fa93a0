"""Tests of the null that a series is stationary around its trend."""
