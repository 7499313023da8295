"""preplus check-long: a short sample of the real thing, and faults planted in the compiler."""

import json
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from preplus_cli import cache
from preplus_cli.errors import UserError
from preplus_cli.long import directives, scenarios, shapes, suites
from preplus_cli.long.differential import Verdict
from preplus_cli.long.journal import Journal

# Read before a test's private cache takes its place.
UNPACKED_GCC = cache.root() / "gcc-source"
SPECULATE = Path(__file__).parent / "data" / "speculate.c"
ONE_CHECK = ("--suites", "csmith", "--configs", "mcpre", "--modes", "trained")


@pytest.fixture
def check(preplus, real_plugin, tmp_path):
    """Run check-long; return the call and the summary."""
    def call(*arguments):
        out = tmp_path / "it's <a> \"$folder\""
        done = preplus("check-long", "--plugin", real_plugin, "--out", out, "-j", 1, *arguments)
        summaries = [json.loads(path.read_text()) for path in out.glob("*/summary.json")]
        return done, summaries[0] if summaries else None
    return call


@pytest.fixture
def programs(monkeypatch, tmp_path):
    """Make one case, with a candidate for each text, the only one."""
    def use(*texts, **fields):
        candidates = []
        for number, text in enumerate(texts):
            path = tmp_path / f"a <{number}>'s.c"
            path.write_text(text)
            candidates.append(suites.Program(path.name, "c", [path], train_limit=0.5, **fields))
        monkeypatch.setattr(suites, "cases", lambda suite, choice: [
            suites.Case(suite, "own", candidates.copy)])
    use(SPECULATE.read_text())
    return use


@pytest.fixture
def plant(monkeypatch, tmp_path):
    """Have the compiler run a shell command after each compile whose arguments match."""
    def install(command, when="*-fplugin=*-S*"):
        gcc = tmp_path / "gcc"
        gcc.write_text(f'#!/bin/sh\n{shlex.quote(shutil.which("gcc"))} "$@" || exit\n'
                       f'case "$*" in */dev/null) ;; {when}) {command};; esac\n')
        gcc.chmod(0o755)
        monkeypatch.setenv("TARGET_CC", str(gcc))
    return install


def test_a_short_sample_of_gccs_tests_and_csmith(check):
    UNPACKED_GCC.mkdir(parents=True, exist_ok=True)
    cache.root().mkdir(parents=True, exist_ok=True)
    shared = cache.root() / "gcc-source"
    if not shared.exists():
        shared.symlink_to(UNPACKED_GCC)
    chosen = [name for name in suites.NAMES if name not in (suites.SCENARIOS, suites.SCALING)]
    call, summary = check("--suites", ",".join(chosen), "--sample", 2, "--csmith", 1)
    assert call.status == 0, call.err
    tallies = summary["tallies"]
    assert {tally["suite"] for tally in tallies} == set(chosen)
    assert {tally["config"] for tally in tallies} >= {
        "auto", "lcm", "mcpre", "mcpre-comp", "pde", "resource", "resource:machine=itanium2"}
    assert all(tally["programs"] and not tally["skipped"] for tally in tallies)
    assert all(tally["transformations"] for tally in tallies
               if (tally["suite"], tally["config"]) == ("csmith", "mcpre"))


@pytest.mark.parametrize("fault, cause", [
    ("sed -i 's/%u %u/%u, %u/' ./*.s", "output differs"),
    ("sed -i 's/^second:/& .skip 64, 255/' ./*.s", "the program died of signal"),
    ("exit 4", "the compiler exited with status 4"),
])
def test_a_fault_is_kept_with_commands_that_repeat_it(check, programs, plant, fault, cause):
    plant(fault)
    call, summary = check(*ONE_CHECK)
    failure, = summary["failures"]
    assert call.status == 1 and cause in failure["cause"] and failure["reproducer"] in call.err
    assert "0 passed, 1 failed" in call.out
    assert subprocess.run([failure["reproducer"]], capture_output=True).returncode != 0
    plant(":")
    assert subprocess.run([failure["reproducer"]], capture_output=True).returncode == 0
    assert check(*ONE_CHECK)[0].status == 0


def test_a_fault_that_stock_shares_is_a_skip(check, programs, plant):
    plant("exit 4", when="*-fprofile-use*")
    call, summary = check(*ONE_CHECK)
    assert not summary["failures"] and "under stock GCC" in str(summary["skipped"])
    assert call.status == 1 and "nothing was checked" in call.err


def test_a_program_that_hangs_under_stock_is_replaced(check, programs):
    programs("int main(void) { for (;;); }", SPECULATE.read_text())
    call, summary = check(*ONE_CHECK)
    tally, = summary["tallies"]
    assert call.status == 0 and (tally["programs"], tally["skipped"], tally["changed"]) == (1, 0, 1)


@pytest.mark.parametrize("kind", scenarios.KINDS)
def test_a_few_scenarios_of_each_kind(check, kind):
    call, summary = check("--suites", "scenarios", "--only", f"{kind}-*", "--scenarios", 3,
                          "--configs", "auto")
    assert call.status == 0, call.err
    assert [tally["programs"] for tally in summary["tallies"]] == [3, 3]


@pytest.mark.parametrize("kind", scenarios.KINDS)
def test_the_seed_and_the_number_decide_a_scenario(kind):
    texts = [scenarios.generate(kind, *key).text() for key in ((1, 1), (1, 1), (1, 2), (2, 1))]
    assert texts[0] == texts[1] and len(set(texts)) == 3


def test_a_target_that_cannot_run_is_only_compiled(check, commands):
    if subprocess.run(["gcc", "-mx32", "-fsyntax-only", "-xc", "/dev/null"]).returncode:
        pytest.skip("the compiler is not for x86-64")
    call, _ = check("--suites", "scenarios", "--only", "indices-*", "--scenarios", 3,
                    "--configs", "auto", "--compile-only=-mx32")
    assert call.status == 0 and "6 passed" in call.out, call.err
    assert all("-S" in words for words in commands if "-mx32" in words)


@pytest.mark.parametrize("fault, cause", [
    ("sed -i 's/untrained/changed/' ./*.s", "unoptimised build, given ref"),
    ("echo 'note: more' >&2", "messages differ"),
])
def test_untrained_paths_and_messages_are_compared(check, programs, plant, fault, cause):
    programs('int main(int n, char **v) { __builtin_puts(n > 1 ? "untrained" : "hot"); }',
             test_runs=[["ref"]], same_messages=True)
    plant(fault)
    failure, = check(*ONE_CHECK)[1]["failures"]
    assert cause in failure["cause"]
    assert subprocess.run([failure["reproducer"]], capture_output=True).returncode != 0
    plant(":")
    assert subprocess.run([failure["reproducer"]], capture_output=True).returncode == 0


def test_an_emulator_runs_every_program(check, programs):
    programs('char *getenv(const char *); int main(void) { return !getenv("EMULATED"); }')
    assert "0 passed, 0 failed, 1 skipped" in check(*ONE_CHECK)[0].out
    assert check(*ONE_CHECK, "--emulator", "env EMULATED=1")[0].status == 0


def test_nothing_is_done_twice(check, programs, commands):
    def work():
        found = [words for words in commands if any("a <0>" in word for word in words)]
        commands.clear()
        return ["compile" if "-S" in words else "link" for words in found]

    _, first = check(*ONE_CHECK)
    assert work() == ["link", "compile", "link"]
    assert check(*ONE_CHECK)[1] == first and work() == []
    assert check(*ONE_CHECK, "--configs", "mcpre:limit=1000")[0].status == 0
    assert work() == ["compile"]


def test_large_functions_must_stay_within_the_bound(check, plant):
    arguments = ("--suites", "scaling", "--only", "loop-depth", "--scale", 1, "--modes", "trained")
    call, summary = check(*arguments, "--configs", "mcpre")
    assert call.status == 0 and summary["scaling"][0]["ours"]["peak_kib"] > 1000
    plant("dd if=/dev/zero of=/dev/null bs=150M count=1")
    call, summary = check(*arguments, "--configs", "lcm")
    assert call.status == 1 and "memory is" in summary["failures"][0]["cause"]


@pytest.mark.parametrize("shape, mark", [
    ("blocks", "if ("), ("expressions", " ^ "), ("loop-depth", "for (unsigned")])
def test_shapes_grow_with_the_scale(shape, mark):
    assert shapes.source(shape, 10, 1).count(mark) == 10 * shapes.source(shape, 1, 1).count(mark)
    assert shapes.source(shape, 1, 1) == shapes.source(shape, 1, 1) != shapes.source(shape, 1, 2)


@pytest.mark.parametrize("arguments, message", [
    (["--configs", "mcpre:round=1"], "unknown argument"),
    (["--configs", "-O3"], "does not load the plugin"),
    (["--configs", "stock"], "does not load the plugin"),
    (["--flags", "-fno-such-flag"], "-fno-such-flag"),
    (["--compile-only=-mno-such-flag"], "-mno-such-flag"),
    (["--emulator", "no-such-emulator"], "no-such-emulator"),
    (["--only", "absent"], "no program has such a name"),
    (["--csmith-options", "--no-such-option"], "csmith exited"),
])
def test_bad_options_stop_the_run_at_once(check, arguments, message):
    call, summary = check("--suites", "csmith", "--csmith", 1, *arguments)
    assert call.status == 2 and message in call.err and summary is None


def test_the_journal_survives_a_torn_line_and_names_a_bad_one(tmp_path):
    path = tmp_path / "checks.jsonl"
    path.write_text('{"a": {"skip": "why"}}\n{"b": {"sk', encoding="utf-16", newline="\r\n")
    Journal(Verdict, path).add("c", Verdict({"pre": 2}))
    assert [Journal(Verdict, path).get(key) for key in "abc"] == [
        Verdict(skip="why"), None, Verdict({"pre": 2})]
    for line, cause in (("{", "not valid JSON"), ('{"a": {"skip": 1}}', "skip: expected a string")):
        path.write_text(f"{{}}\n{line}\n")
        with pytest.raises(UserError, match=f"checks.jsonl: line 2: {cause}"):
            Journal(Verdict, path)


@pytest.mark.parametrize("text, flags, skipped", [
    ('{ dg-options "-a -b" }\n{ dg-additional-options { "-c" } }', ["-a", "-b", "-c"], False),
    ('{ dg-options "-a" }\n{ dg-options "-b" { target i?86-*-* x86_64-*-* } }', ["-b"], False),
    ('{ dg-options "-a" { target { { x86_64-*-* } && ia32 } } }', [], False),
    ("{ dg-do run { target { arm*-*-* || { ! lp64 } } } }", [], True),
    ("{ dg-do run { xfail powerpc*-*-* } }", [], False),
    ("{ dg-require-effective-target ilp32 }", [], True),
    ('{ dg-skip-if "why {" { *-*-linux* } }', [], True),
    ('{ dg-skip-if "" { *-*-* } { "-O0" "-O2 -g" } { "" } }', [], False),
    ('{ dg-skip-if "" { ! run_expensive_tests } { "*" } { "-O2" } }', [], False),
    ('{ dg-skip-if "" { ! run_expensive_tests } { "*" } { "-O0" } }', [], True),
])
def test_directives(text, flags, skipped):
    asked = directives.read(text, "x86_64-pc-linux-gnu", ["-O2"])
    assert (asked.flags, bool(asked.skip)) == (flags, skipped)


def test_directives_know_the_size_of_a_pointer():
    def skipped(name):
        return bool(directives.read(f"{{ dg-require-effective-target {name} }}",
                                    "x86_64-pc-linux-gnu", ["-O2", "-m32"]).skip)
    assert skipped("lp64") and not skipped("ilp32")
