"""The instrument of preplus bench: layouts, turns, intervals, and the other configurations."""

import math
import random
import subprocess

import pytest
import samples

from preplus_cli import cache, configs, process, ratios, results
from preplus_cli.bench import linking, planted, tracing, turns
from preplus_cli.errors import UserError
from preplus_cli.figures import tables
from preplus_cli.results import Measurement


def address_of(symbol, program):
    lines = process.output_of(["nm", program]).splitlines()
    return next(int(line.split()[0], 16) for line in lines if line.endswith(f" {symbol}"))


def test_layouts_move_functions_and_keep_the_behaviour(project):
    # An optimising GCC 16 may align a small loop, and so its whole section, to 64 bytes.
    subprocess.run(["gcc", "-O0", "-falign-functions=16", "-c", "main.c", "mix.c"], check=True)
    linking.record(project, "gcc", [project / "main.o", project / "mix.o"], [])
    places, outputs = [], set()
    for seed in [*"abcdefghijkl", "a"]:
        linking.link(project, [], project / "program", linking.Layout(seed))
        places.append([address_of(name, project / "program") for name in ("main", "mix")])
        outputs.add(process.output_of([project / "program"]))
    assert len(outputs) == 1 and places[0] == places[-1]
    assert {main < mix for main, mix in places} == {True, False}
    assert {mix % 64 for _, mix in places} == {0, 16, 32, 48}


def test_a_workload_may_keep_its_order(tmp_path):
    objects = [tmp_path / f"{index}.o" for index in range(9)]
    for keep in (True, False):
        arranged = linking.Layout("seed", keep).arrange(objects)
        assert ([path for path in arranged if path in objects] == objects) == keep


def test_each_round_and_configuration_has_its_own_layout(bench, monkeypatch):
    seen = []
    run = turns.run

    def spy(launches, *more):
        seen.extend((cache.file_digest(each.cwd / "program"), str(each.env)) for each in launches)
        return run(launches, *more)

    monkeypatch.setattr(turns, "run", spy)
    call, measured = bench("--configs", "control", "--runs", 3)
    assert [len(set(part)) for part in zip(*seen)] == [6, 6]
    assert "intervals are over 3 layouts" in call.out
    seen.clear()
    _, measured = bench("--configs", "control", "--runs", 4, "--layouts", 2)
    assert len(set(seen)) == 4 and measured["control"].layouts == [0, 1, 0, 1]


def test_programs_take_turns_on_one_processor(tmp_path):
    """The first can end only if the second runs before it has."""
    scripts = ["until [ -e flag ]; do :; done; nproc", "touch flag; nproc"]
    outcomes = turns.run([process.Launch(["sh", "-c", each], tmp_path, {"PATH": "/usr/bin:/bin"})
                          for each in scripts], 0.01, 60)
    assert [each.stdout for each in outcomes] == [b"1\n", b"1\n"]


def test_a_shell_that_is_stopped_as_it_starts_a_command_goes_on():
    launch = process.Launch(["sh", "-c", "for i in $(seq 300); do /bin/true; done; echo end"])
    assert [outcome.stdout for outcome in turns.run([launch] * 2, 0.0005, 600)] == [b"end\n"] * 2


def test_a_program_that_hangs_does_not_stop_the_others():
    hung, done = turns.run([process.Launch(["sleep", "1000"]), process.Launch(["true"])], 0.05, 1)
    assert hung.stopped_at == 1 and done.ok


def test_repeats_of_one_layout_do_not_narrow_the_interval():
    def ratio(repeats):
        old, new = (samples.measurement(index, seconds=times * repeats)
                    for index, times in enumerate(([1, 1, 1], [0.97, 1.0, 1.01])))
        old.layouts = new.layouts = [0, 1, 2] * repeats
        return ratios.paired_time_ratio(old, new)

    assert ratio(50).interval == pytest.approx(ratio(1).interval)
    assert ratio(50).verdict == ratios.NO_CHANGE


def test_the_interval_of_a_mean_misses_one_time_in_twenty():
    """On made-up times, where layout outweighs noise and no build is faster."""
    draws = random.Random(1)

    def build(spread):
        effects = [draws.gauss(0, spread) for _ in range(4)]
        return Measurement(layouts=[0, 1, 2, 3] * 3, cpu_seconds=[
            math.exp(effect + draws.gauss(0, 0.005)) for effect in effects * 3])

    verdicts = [ratios.time_geomean(ratios.paired_time_ratio(build(spread), build(spread))
                                    for spread in (0.01, 0.02, 0.02, 0.03, 0.04)).verdict
                for _ in range(600)]
    assert 0.93 < verdicts.count(ratios.NO_CHANGE) / len(verdicts) < 0.98


def test_the_planted_slowdown_is_its_share_of_the_run(tmp_path):
    """The program's clock stands at 100 s, and gains a hundredth at each reading."""
    (tmp_path / "clock.c").write_text("""
        #include <stdio.h>
        #include <time.h>
        int clock_gettime(clockid_t clock, struct timespec *now) {
          static long ticks = 10000;
          *now = (struct timespec){ticks / 100, ticks % 100 * 10000000};
          printf("%ld\\n", ticks++);
          return 0;
        }
        int main(void) { return 0; }""")
    subprocess.run(["gcc", "clock.c", planted.slowdown_object()], cwd=tmp_path, check=True)
    assert process.output_of([tmp_path / "a.out"]).split()[-1] in ("10100", "10101")


def test_what_a_user_could_pick_instead(bench, mock_plugin, commands, tmp_path):
    call, measured = bench("--configs", "clang,bolt,auto+bolt,no-profile,planted", "--plugin",
                           mock_plugin, "--runs", 2, "--flags", "-O2 -DRIVALS")
    assert call.status == 0 and "Skipped" not in call.out, call.err
    assert all(len(each.cpu_seconds) == 2 for each in measured.values())

    def holds(config, text):
        return text in (tmp_path / "out" / measured[config].binary).read_bytes()

    assert [name for name in measured if holds(name, b"clang version")] == ["clang"]
    assert [name for name in measured if holds(name, b".note.bolt_info")] == ["bolt", "auto+bolt"]
    assert [name for name in measured if holds(name, b"waste_time")] == ["planted"]
    assert [name for name, each in measured.items() if each.statistics] == ["auto+bolt"]
    uses = [[word for word in command if word.startswith("-fprofile")]
            for command in commands if "-c" in command and "-DRIVALS" in command]
    assert [] in uses and any(word.endswith(".profdata") for words in uses for word in words)


def test_bolt_leaves_alone_what_it_cannot_move(bench, own_workload):
    (own_workload / "tiny.c").write_text("""
        #include <stdio.h>
        #include <stdlib.h>
        int main(int argc, char **argv) {
          static void *const steps[] = {&&odd, &&even, &&done};
          long n = atol(argv[1]), sum = 0;
          odd: sum += n; n--; goto *steps[n ? n & 1 : 2];
          even: sum ^= n; n--; goto *steps[n ? n & 1 : 2];
          done: printf("%ld\\n", sum);
        }""")
    call, measured = bench("--configs", "bolt", "--runs", 1, workload=own_workload)
    assert call.status == 0 and measured["bolt"].cpu_seconds, call.err


def test_one_that_is_not_installed_is_skipped_with_its_package(bench, tmp_path, monkeypatch):
    monkeypatch.setenv("PREPLUS_LLVM", str(tmp_path))
    call, measured = bench("--configs", "clang,bolt,control")
    assert call.status == 0
    assert [each.skipped for each in measured.values()] == [False, True, True, False]
    assert "apt-get install clang-19" in call.out and "apt-get install bolt-19" in call.out


def test_a_mean_says_when_it_lacks_a_skipped_workload():
    made_up = samples.results()
    made_up.workloads[1].measurements["auto"] = Measurement("no Fortran", skipped=True)
    row = tables.means(made_up).rows[0].cells
    assert "auto (on 1)" in row and "0.5000" in row and not made_up.failures()


@pytest.mark.parametrize("text, bases, cause", [
    ("clang", configs.GCC_BASES, "'clang' is neither a flag nor"),
    ("clang:-fplugin-arg-preplus-algo=auto", configs.BENCH_BASES, "Clang cannot load the plugin"),
    ("bolt+auto", configs.BENCH_BASES, "auto.bolt"),
])
def test_a_configuration_that_cannot_be(text, bases, cause):
    with pytest.raises(UserError, match=cause):
        configs.parse_short(text, bases)


def test_quick_mode_counts_by_function(bench, preplus, tmp_path):
    call, measured = bench("--quick", "--configs=-O0")
    plain, stock = (measured[name].traces["walk"] for name in ("-O0", "stock"))
    # Unoptimised, each of the 100,000 steps takes the loop's branch and one of the choice's.
    assert plain.taken_branches == pytest.approx(200_000, abs=5)
    assert plain.modelled_cycles > stock.modelled_cycles
    assert "The hottest functions" in call.out
    out = tmp_path / "out"
    compare = ["compare", f"{out}:stock", f"{out}:-O0", "--by", "taken-branches"]
    assert f"{plain.taken_branches - stock.taken_branches:+,}" in preplus(*compare).out
    _, counted = bench("--configs=-O0")
    assert counted["stock"].functions["walk"] == stock.instructions
    assert "without --quick" in preplus(*compare).err


def test_a_call_adds_a_branch_but_not_its_cost():
    lines = ["events: Ir Bc Bcm", "fn=f", "0x10 7 3 1", "jcnd=2/3 0x20", "0x10", "calls=5 0x90",
             "0x14 900 90 9", "fn=f.cold", "0x40 1", "jump=1 0x18", "0x40"]
    assert tracing.parse(lines) == {"f": {"Ir": 8, "Bc": 3, "Bcm": 1, "taken": 8}}


def test_generated_data_standard_input_and_ignored_output(bench, tmp_path):
    (tmp_path / "echo.c").write_text("""
        #include <stdio.h>
        #include <stdlib.h>
        #include <unistd.h>
        int main(void) {
          int number;
          if (scanf("%d", &number) != 1 || number != atoi(getenv("WANTED"))) return 1;
          printf("process %d\\n%d\\n", getpid(), number + OFFSET);
        }""")
    (tmp_path / "echo.toml").write_text("""
        sources = ["echo.c"]
        flags = ["-DOFFSET=0"]
        data = ["echo 42 > a; echo ' 42' > b"]
        train = []
        ref = []
        train_stdin = "{data}/a"
        ref_stdin = "{data}/b"
        environment = { WANTED = "42" }
        ignore = ['^process \\d+$']""")
    _, measured = bench("--configs=control,-DOFFSET=1", "--runs", 1,
                        workload=tmp_path / "echo.toml")
    assert measured["control"].error is None and "wrong output" in measured["-DOFFSET=1"].error
    assert results.load(tmp_path / "out").failures()[0][1] == "-DOFFSET=1"
