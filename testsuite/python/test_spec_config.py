"""preplus spec-config."""

import re

import pytest


@pytest.mark.parametrize("suite, label, peak", [
    ("2000", "ext", "default=peak=default=default:"),
    ("CPU2006", "ext", "default=peak=default=default:"),
    ("2017", "label", "default=peak:"),
])
def test_the_plugin_is_in_the_second_pass_only(preplus, mock_plugin, suite, label, peak):
    text = preplus("spec-config", suite, "--plugin", mock_plugin, "--config", "mcpre:rounds=1",
                   "--flags", "-O3").out
    values = dict(re.findall(r"^(\w+) *= (.*)$", text, re.MULTILINE))
    for step in ("CFLAGS", "CXXFLAGS", "FFLAGS", "LDFLAGS"):
        assert values[f"PASS1_{step}"] == "-fprofile-generate"
        assert values[f"PASS2_{step}"].split() == [
            "-fprofile-use", f"-fplugin={mock_plugin}", "-fplugin-arg-preplus-algo=mcpre",
            "-fplugin-arg-preplus-rounds=1"]
    assert values[label] == "preplus-mcpre-rounds-1"
    assert values["OPTIMIZE"].startswith("-O3")
    assert text.splitlines().index(peak) < text.splitlines().index("feedback       = 1")
    assert "not been run against SPEC" in text


def test_stock_needs_no_plugin(preplus, tmp_path):
    assert preplus("spec-config", "2017", "--config", "stock", "--out", tmp_path / "c").status == 0
    assert "-fplugin" not in (tmp_path / "c").read_text()


def test_a_word_that_spec_would_misread_is_refused(preplus):
    call = preplus("spec-config", "2017", "--config", "-DX=$(HOME)")
    assert call.status == 2 and "cannot go into a SPEC configuration" in call.err
