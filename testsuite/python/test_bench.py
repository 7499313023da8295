"""preplus bench from end to end, on a tiny workload."""

import json
import os
import shutil
import signal
import subprocess
import time

import pytest

from preplus_cli import cache, results


def compiles(commands):
    return [command for command in commands if "-c" in command]


def append(path, text):
    path.write_text(path.read_text() + text)


def test_counts_the_ref_run_by_function(bench, tmp_path):
    call, measured = bench("--configs", "-DSLOW")
    stock, slow = measured["stock"], measured["-DSLOW"]
    assert call.status == 0
    assert slow.functions["walk"] >= stock.functions["walk"] + 50_000
    assert stock.instructions == sum(stock.functions.values())
    assert stock.text_bytes > 0 and stock.compile_seconds[0] > 0 and stock.compile_peak_kib > 0
    assert f"{slow.instructions / stock.instructions:.4f}" in call.out
    assert cache.file_digest(tmp_path / "out" / slow.binary) == slow.binary_digest


def test_a_second_run_builds_and_counts_nothing(bench, commands):
    _, first = bench("--configs", "stock")
    commands.clear()
    _, second = bench("--configs", "stock")
    assert second == first
    assert not [command for command in commands if "-c" in command or "./program" in command]


def test_an_edited_header_is_rebuilt(bench, own_workload):
    _, before = bench("--configs", "stock", workload=own_workload)
    (own_workload / "tiny.h").write_text("#define FACTOR 11\n")
    _, after = bench("--configs", "stock", workload=own_workload)
    assert after["stock"].binary_digest != before["stock"].binary_digest


def test_an_edited_input_file_is_trained_on_again(bench, own_workload, commands):
    append(own_workload / "workload.toml", 'inputs = ["input"]\n')
    for text in ("one", "two"):
        (own_workload / "input").write_text(text)
        bench("--configs", "stock", workload=own_workload)
    assert commands.count(["./program", "1000"]) == 2


def test_plugin_arguments_and_statistics(bench, mock_plugin, commands):
    call, measured = bench("--plugin", mock_plugin, "--configs", "mcpre:rounds=1", "--jobs", 2)
    [row] = measured["mcpre:rounds=1"].statistics
    assert (row["algo"], row["rounds"], row["unit"]) == ("mcpre", "1", "tiny.c")
    assert row["evaluations_before"] == 4 * 10 ** 20
    assert "rtl-pre 25.00%" in call.out
    loaded = [command for command in commands if "-fplugin-arg-preplus-algo=mcpre" in command]
    assert [command[-1] for command in loaded] == ["0-tiny.o", "program"]


def test_a_new_plugin_rebuilds_only_its_own_configurations(bench, mock_plugin, commands, tmp_path):
    bench("--plugin", mock_plugin)
    changed = tmp_path / "changed.so"
    changed.write_bytes(mock_plugin.read_bytes() + b"\0")
    commands.clear()
    bench("--plugin", changed)
    [command] = compiles(commands)
    assert "-fplugin-arg-preplus-algo=auto" in command


def test_timing_is_interleaved_and_compiles_leave_out_statistics(bench, mock_plugin, commands):
    bench("--plugin", mock_plugin)
    commands.clear()
    call, measured = bench("--plugin", mock_plugin, "--runs", 3, "--compile-runs", 2)
    assert [(len(each.cpu_seconds), len(each.compile_seconds))
            for each in measured.values()] == [(3, 2), (3, 2)]
    loaded = ["-fplugin-arg-preplus-algo=auto" in command for command in compiles(commands)]
    assert sorted(loaded[:2]) == sorted(loaded[2:]) == [False, True]
    assert not any("preplus-stats" in word for command in commands for word in command)
    assert "identical binary" in call.out


def test_hardware_counters_are_read_where_perf_has_them(bench, tmp_path, monkeypatch):
    perf = tmp_path / "perf"
    perf.write_text('#!/bin/sh\nprintf "70,,cycles:u,9,100.00,,\\n<not supported>,,branches:u,0\\n"'
                    ' > "$6"\nshift 7\nexec "$@"\n')
    perf.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    call, measured = bench("--configs", "-DSLOW", "--runs", 1)
    assert measured["stock"].counters == {"cycles": 70}
    assert "Hardware counters" in call.out


@pytest.mark.parametrize("flag, cause", [
    ("-DWRONG", "wrong output"),
    ("-DCRASH", "died of signal 6"),
    ("-DNO_PROFILE", "wrote no profile"),
    ("-fno-such-flag", "unrecognized command-line option"),
    ("-w", "missing profile"),
])
def test_a_failure_fails_the_run_and_has_no_figures(bench, flag, cause):
    call, measured = bench("--configs", f"{flag},-DSLOW")
    assert call.status == 1
    assert cause in measured[flag].error and cause in call.err
    assert measured[flag].instructions == 0
    assert measured["-DSLOW"].error is None


def test_a_hanging_program_is_stopped(bench):
    call, measured = bench("--flags", "-O2 -DHANG", "--configs", "-DSLOW", "--timeout", 0.2)
    assert call.status == 1
    assert "stopped at the limit of 0.2 s" in measured["stock"].error
    assert "stock failed" in measured["-DSLOW"].error


def test_output_files_are_validated(bench, own_workload):
    append(own_workload / "workload.toml", 'flags = ["-DTO_FILE"]\noutputs = ["answer"]\n')
    _, measured = bench("--configs", "-DWRONG", workload=own_workload)
    assert "wrong output" in measured["-DWRONG"].error


def test_a_lost_profile_is_an_error(bench, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    bench("--configs", "stock")
    shutil.rmtree(cache.root() / "builds")
    [counts] = cache.root().glob("profiles/*/counts/*.gcda")
    counts.unlink()
    _, measured = bench("--configs", "stock")
    assert "missing-profile" in measured["stock"].error


def test_awkward_names_stay_text(preplus, own_workload, tmp_path):
    path = own_workload / "workload.toml"
    path.write_text(path.read_text().replace('"tiny"', "'../<i>[/b] $x^$ \"q\"'"))
    out = tmp_path / "o u t"
    call = preplus("bench", "--workload", path, "--out", out, "--runs", 2,
                   "--config", "<script>/..='-DTEXT=a; b' -DSLOW")
    assert call.status == 0, call.err
    assert '../<i>[/b] $x^$ "q"' in call.out
    page = (out / "report.html").read_text()
    assert "&lt;script&gt;" in page and "<script>" not in page and "<i>" not in page
    assert len([path for path in out.glob("bin/*/*") if path.is_file()]) == 2


def test_an_interrupted_run_keeps_its_samples(launcher, bench, tiny, tmp_path):
    journal = tmp_path / "out" / "unfinished.json"
    with subprocess.Popen([launcher, "bench", "--workload", tiny, "--configs", "stock", "--runs",
                           "20000", "--out", journal.parent], stderr=subprocess.PIPE) as running:
        while running.poll() is None and not journal.exists():
            time.sleep(0.01)
        running.send_signal(signal.SIGTERM)
        errors = running.communicate()[1]
    assert running.returncode == 130 and b"Traceback" not in errors
    [rounds] = json.loads(journal.read_text()).values()
    _, measured = bench("--configs", "stock", "--runs", len(rounds) + 2)
    assert measured["stock"].cpu_seconds[:-2] == [each["stock"][0] for each in rounds]
    assert not journal.exists()
    assert results.load(journal.parent).runs == len(rounds) + 2
