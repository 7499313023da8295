"""What is derived from results: ratios, intervals, the report and comparisons."""

import base64
import math
import re
from xml.etree import ElementTree

import pytest
import samples
from scipy import stats

from preplus_cli import files, plugin_stats, ratios
from preplus_cli.bench import execute
from preplus_cli.configs import parse_all
from preplus_cli.figures import growth, page, predictions, tables
from preplus_cli.results import Measurement


def cells(table, column):
    return [row.cells[table.columns.index(column)] for row in table.rows]


def test_the_sets_are_averaged_apart():
    assert cells(tables.means(samples.results()), "instr. ratio") == ["0.7000", "1.1000", "0.8138"]


def test_no_mean_includes_or_skips_a_failure():
    results = samples.results()
    results.workloads[1].measurements["auto"] = Measurement(error="wrong <output>")
    means = tables.means(results)
    assert cells(means, "instr. ratio") == ["-", "1.1000", "-"]
    assert cells(means, "worst instr. ratio")[0] == "FAILED: second"
    assert "wrong &lt;output&gt;" in page.render(results)


def test_verdicts_on_time():
    assert [ratios.time_ratio(workload, "auto").verdict for workload in samples.results().workloads
            ] == ["faster", "no significant change", "slower"]
    once = ratios.paired_time_ratio(samples.measurement(1, seconds=[1]),
                                    samples.measurement(2, seconds=[9]))
    assert once.verdict == "too few runs"


def test_intervals_agree_with_scipy():
    times = [1.0, 1.2, 0.9, 1.1], [0.9, 1.15, 0.88, 0.95]
    old, new = (samples.measurement(index, seconds=each) for index, each in enumerate(times))
    before, after = ([math.log(value) for value in each] for each in times)
    expected = stats.ttest_rel(after, before).confidence_interval(0.95)
    assert ratios.paired_time_ratio(old, new).interval == pytest.approx([*map(math.exp, expected)])
    unpaired = ratios.unpaired_time_ratio(old, new)
    probability = 2 * stats.t.sf(abs(unpaired.log) / math.sqrt(unpaired.variance), unpaired.freedom)
    assert probability == pytest.approx(stats.ttest_ind(after, before, equal_var=False).pvalue)


def test_the_mean_of_equally_noisy_times_has_less_variance():
    mean = ratios.time_geomean([ratios.TimeRatio(0.1, 0.04, 9), ratios.TimeRatio(0.3, 0.04, 9)])
    assert (mean.log, mean.variance, mean.freedom) == pytest.approx((0.2, 0.02, 18))


def test_passes_are_summed_apart():
    results = samples.results()
    overview = tables.overview(results, "tuning", results.workloads[:1])
    assert cells(overview, "evaluations removed")[1] == "rtl-pre 25.00%\npost-ra 50.00%"


def test_lifetime_is_a_mean_over_temporaries():
    rows = [samples.row("rtl-pre", blocks=10, temporaries=3, lifetime_blocks=3),
            samples.row("rtl-pre", blocks=4, temporaries=1, lifetime_blocks=2), samples.row("x")]
    assert plugin_stats.lifetime(rows) == pytest.approx((3 * 0.1 + 0.5) / 4)


def test_predicted_and_measured_gains():
    by_workload, by_function = predictions.tables(samples.results())
    assert by_workload.rows[0].cells[-4:] == ["60.0%", "25.00%", "83.33%", "50.00%"]
    assert by_function.rows[0].cells[:4] == ["first", "auto", "demo::hot", "mcpre"]


def test_the_report_has_every_chart_and_fetches_nothing():
    html = page.render(samples.results())
    assert set(re.findall(r'alt="Chart: ([^.]*)', html)) == {
        "Executed instructions", "Speed-up", "Text size", "Compile time", "Compile memory",
        "Redundancies removed", "Non-full redundancies removed", "Lifetimes of temporaries",
        "Flow networks that need a cut", "Size of the flow networks", "Predicted and measured gain"}
    links = re.findall(r'(?:src|href)="([^"]*)', html)
    assert all(link.startswith(("data:", "#")) for link in links)
    first = next(link for link in links if link.startswith("data:"))
    chart = ElementTree.fromstring(base64.b64decode(first.partition(",")[2]))
    assert {"tuning set", "validation set", "held-out", "geomean"} <= set(chart.itertext())


def test_redundancy_removed_is_drawn_against_growth():
    results = samples.results()
    results.configs = parse_all(["lcm", "pgpre", "compre", "auto"], [])
    for workload in results.workloads:
        for algorithm, after, copied in (("lcm", 90, 0), ("pgpre", 82, 5), ("compre", 80, 50)):
            each = samples.measurement(600, rows=[samples.row(
                "rtl-pre", 100, after, algo=algorithm, copied_instructions=copied,
                blocked_evaluations=copied // 10)])
            each.text_bytes += 8 * copied
            workload.measurements[algorithm] = each
    assert [row.cells for row in growth.table(growth.points(results)).rows] == [
        ["lcm", "10.00%", "50.0%", "40.0%", "+0.00%", "0"],
        ["pgpre", "18.00%", "90.0%", "72.0%", "+1.95%", "15"],
        ["compre", "20.00%", "100.0%", "80.0%", "+19.53%", "150"]]
    assert "Chart: Redundancy removed against code growth" in page.render(results)


def test_cachegrind_counts_join_cold_parts():
    lines = ["events: Ir", "fl=a.c", "fn=f", "1 10", "2 5", "fn=g", "0 30", "fn=f.cold", "9 1",
             "summary: 46"]
    assert execute.parse_cachegrind(lines) == {"g": 30, "f": 16}


def test_perf_counts_join_kinds_of_core():
    text = "# started\n5,,cpu_core/cycles:u/,1\n2,,cpu_atom/cycles:u/,1\n3,,branch-misses:u,1\n"
    assert execute.parse_perf(text) == {"cycles": 7, "branch-misses": 3}


@pytest.fixture
def saved(tmp_path):
    def save(name, results):
        files.write_json(tmp_path / name, results)
        return tmp_path / name
    return save


def test_compare_ranks_functions_across_workloads(preplus, saved):
    path = saved("a:b.json", samples.results())
    call = preplus("compare", f"{path}:stock", f"{path}:auto", "--top", 1)
    summary, fewer, more = call.out.split("Functions that")
    assert re.search(r"geomean, tuning +0\.7000", summary)
    assert re.search(r"first +demo::hot +600 +100 +-500 +-50\.000%", fewer)
    assert "second" not in fewer
    assert re.search(r"held-out +demo::hot +600 +700 +\+100", more)


def test_compare_matches_configurations_and_clones(preplus, saved):
    later = samples.results()
    later.workloads.pop()
    later.workloads[0].measurements["auto"] = samples.measurement(100, 300)
    later.workloads[0].measurements["auto"].functions = {"_ZN4demo3hotIiEEvT_.isra.0": 100,
                                                         "cold": 300}
    later.workloads[1].measurements["auto"] = Measurement(error="wrong output")
    call = preplus("compare", saved("a", samples.results()), saved("b", later))
    assert "left out: held-out" in call.out
    assert re.search(r"first +500 +400 +0\.8000", call.out)
    assert re.search(r"first +cold +400 +300", call.out) and "demo::hot" not in call.out
    assert re.search(r"geomean, tuning +FAILED", call.out)


def test_compare_names_the_configurations_that_exist(preplus, saved):
    path = saved("a", samples.results())
    call = preplus("compare", path, f"{path}:lcm")
    assert call.status == 2 and "'lcm'; there are stock, auto" in call.err
