"""Tests and intervals for the slope of a trend whose noise may or may not have a unit root."""
