"""One module a subcommand. Each has `register(parser)` and `run(options)`."""
