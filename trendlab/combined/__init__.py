"""Tests that are made of other tests."""
