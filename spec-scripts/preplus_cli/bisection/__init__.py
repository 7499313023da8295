"""Finds the transformation that makes a test fail."""
