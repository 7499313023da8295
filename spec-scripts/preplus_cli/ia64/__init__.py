"""Compiles for Itanium, runs the result in a simulator, and estimates its cycles."""
