"""Differential testing of the plugin against stock GCC."""
