"""Takes an unmodified project through a profile-guided build."""
