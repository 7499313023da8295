"""Checks Gospel specifications, and studies how they interact."""
