"""Shows measurements: as tables in the terminal, and as the page of `preplus bench`."""
