"""Runs between GCC's driver and its compilers and linker, by the driver's option -wrapper.

There it sees each unit's real source, object and flags, which no set of flags could adapt to. It
starts once for each of those programs, and so uses the standard library alone.
"""
