"""Builds and measures workloads by SPEC's method."""
