"""preplus bench --leave-out."""

import json

import pytest

import samples
from preplus_cli import compiler, configs, results
from preplus_cli.bench import leave_out, pass_sources
from preplus_cli.figures import page, passes
from projects import CHECKOUT, SOURCES

TIME_REPORT = """\
 plugin execution                   :   0.01 (  9%)   0.00 (  0%)   0.70 (  5%)     0  (  0%)
Client items:
 preplus post-ra                    :   0.01 (  9%)   0.00 (  0%)   0.02 (  5%)    14k (  0%)
 preplus trial                      :   0.01 (100%)   0.00 (  0%)  10.25 ( 16%)     0  (  0%)
 TOTAL                              :   0.11          0.04         20.50         5192k
"""


@pytest.fixture
def mix(tmp_path):
    path = tmp_path / "mix.toml"
    path.write_text(f'sources = ["{SOURCES}/main.c", "{SOURCES}/mix.c"]\n'
                    'train = ["50000"]\nref = ["100000"]\n')
    return path


def test_measures_each_pass_that_changed_something(preplus, real_plugin, mix, tmp_path, commands):
    out = tmp_path / "out"
    words = ("bench", "--workload", mix, "--plugin", real_plugin, "--out", out, "--leave-out")
    call = preplus(*words, "--runs", 2)
    assert call.status == 0, call.err
    found = results.load(out)
    measured = found.workloads[0].measurements
    assert {each.name for each in found.leave_out.passes} == {
        row["pass"] for row in measured["auto"].statistics if row["transformations"]}
    without = measured["auto:disable=rtl-pre"]
    assert without.instructions > measured["auto"].instructions
    assert measured["auto"].cpu_seconds and not without.cpu_seconds
    assert measured["auto"].timed_seconds > 0 and "trial" in measured["auto"].pass_seconds
    figure = f"{without.instructions / measured['auto'].instructions:.4f}"
    assert figure in call.out and f"mix {figure}" in (out / "report.html").read_text()
    assert found.compared == ["auto"] and found.format == 1
    assert preplus("compare", f"{out}:auto", f"{out}:auto:disable=rtl-pre").status == 0

    commands.clear()
    assert preplus(*words, "rtl-pre", "--runs", 0, "--no-report").status == 0
    assert [each.name for each in results.load(out).leave_out.passes] == ["rtl-pre"]
    assert not [command for command in commands if "-c" in command]


def test_a_repeated_argument_disables_several_passes(bench, real_plugin, mix):
    name = "auto:disable=rtl-pre:disable=jumps"
    _, measured = bench("--plugin", real_plugin, "--configs", name, workload=mix)
    ran = {row["pass"] for row in measured[name].statistics}
    assert "folding" in ran and not ran & {"rtl-pre", "jumps"}


@pytest.mark.parametrize("words, message", [
    (["--leave-out", "jumps,nope"], "'nope' is not one of gospel, inlining"),
    (["--leave-out", "--configs", "auto,lcm"], "just one configuration"),
    (["--leave-out", "--configs", "stock"], "and has none"),
    (["--configs", "auto:disable=jumps,operands"], "repeat the key"),
])
def test_refuses_bad_requests(preplus, real_plugin, tiny, tmp_path, words, message):
    call = preplus("bench", "--workload", tiny, "--plugin", real_plugin, "--out", tmp_path, *words)
    assert call.status == 2 and message in call.err


def test_sums_the_wall_column_over_all_units():
    assert leave_out.wall_seconds(TIME_REPORT * 2) == (41, {"post-ra": 0.04, "trial": 20.5})


def test_every_pass_of_the_plugin_has_its_lines_counted(real_plugin):
    lines = pass_sources.lines_of_code(CHECKOUT)
    assert list(lines) == leave_out.known_passes(real_plugin, compiler.find("gcc"))
    assert min(lines.values()) > 0 and lines["post-ra"] == lines["early-post-ra"]


@pytest.fixture
def study():
    made = samples.results()
    made.leave_out = results.LeaveOut("auto", [results.LeftOut("jumps", "without", 1234)])
    made.configs.append(configs.parse_named("without=auto disable=jumps"))
    for workload, hot in zip(made.workloads, (205, 580, 150)):
        workload.measurements["without"] = samples.measurement(hot)
        workload.measurements["auto"].timed_seconds = 2
    made.workloads[0].measurements["auto"].pass_seconds = {"jumps": 0.3, "slots": 0.3}
    return made


def test_the_table_is_against_the_whole_configuration(study):
    table = passes.table(study)
    assert table.rows[0].cells == ["jumps", "1.1000", "0.5000", "held-out 0.5000",
                                   "1.0000", "1.0000", "-", "5.0%", "1,234"]
    assert "10.0%" in table.note


def test_a_failure_leaves_its_set_without_a_mean(study):
    study.workloads[1].measurements["without"] = results.Measurement(error="wrong output")
    assert passes.table(study).rows[0].cells[1:4] == ["-", "0.5000", "FAILED: second"]
    assert "wrong output" in page.render(study)


def test_a_file_that_lacks_a_left_out_configuration_is_refused(preplus, tmp_path):
    released = json.loads((SOURCES.parent / "released/results.json").read_text())
    released["leave_out"] = {"config": "auto", "passes": [{"name": "jumps", "config": "gone"}]}
    (tmp_path / "results.json").write_text(json.dumps(released))
    call = preplus("compare", tmp_path, tmp_path)
    assert call.status == 2 and "measurements.gone: this key is missing" in call.err
