"""The `preplus` command: measures what the plugin does to real programs."""
