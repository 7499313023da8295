"""Started by runner.py."""

from .job import main

main()
