"""The table of mutants fits the source.  `make check-mutants` runs them."""

import runpy

import pytest

from projects import CHECKOUT

_MODULE = runpy.run_path(str(CHECKOUT / "testsuite/long/mutants/mutant_table.py"))
_MUTANTS = _MODULE["load"]()


def test_every_mutant_still_applies():
    stale = {}
    for mutant in _MUTANTS:
        try:
            texts = mutant.sources(CHECKOUT)
        except (OSError, ValueError) as error:
            stale[mutant.name] = str(error)
            continue
        for name, text in texts.items():
            # The runner puts back the object of a source file; a header has none.
            assert name.endswith(".cc") and text != (CHECKOUT / name).read_text()
    assert len(_MUTANTS) > 100
    assert stale == {}


def test_every_test_that_a_mutant_names_exists():
    assert [(mutant.name, test) for mutant in _MUTANTS for test in mutant.tests
            if not (CHECKOUT / "testsuite/preplus.dg" / test).is_file()] == []


@pytest.mark.parametrize("text", ["", "old and old"])
def test_an_edit_needs_exactly_one_place(text):
    with pytest.raises(ValueError, match="occurrences of 'old'"):
        _MODULE["Edit"]("a.cc", "old", "new").applied_to(text)


@pytest.mark.parametrize("verdicts", ["", 'tests = ["a.c"]\nharmless = "why"'])
def test_a_mutant_needs_exactly_one_verdict(verdicts, tmp_path):
    table = tmp_path / "mutants.toml"
    table.write_text(f'[a]\nfile = "a.cc"\nold = "x"\nnew = "y"\n{verdicts}')
    with pytest.raises(ValueError, match="a needs one of"):
        _MODULE["load"](table)
