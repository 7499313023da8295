"""Spreads work over the workers of a Dask cluster."""
