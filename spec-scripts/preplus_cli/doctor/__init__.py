"""Finds what keeps the plugin from working."""
