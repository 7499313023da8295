"""The `preplus` command: builds programs with the plugin, and measures what it does to them."""

VERSION = "0.1.0"  # That of the plugin, in plugin/arguments.h.
