"""A profile that lasts: one folder, whose counts are known by the names of their functions."""
