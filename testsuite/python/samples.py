"""Made-up results, for the tests of what is derived from them."""

from preplus_cli.configs import parse_all
from preplus_cli.results import FORMAT, Measurement, Results, WorkloadResult


def measurement(hot, cold=400, seconds=(), rows=()):
    return Measurement(
        binary_digest=f"{hot}-{cold}", instructions=hot + cold,
        functions={"_ZN4demo3hotIiEEvT_": hot, "cold": cold}, text_bytes=2048,
        compile_seconds=[1.0], compile_peak_kib=1024, cpu_seconds=list(seconds),
        statistics=list(rows))


def row(pass_name, before=0, after=0, **more):
    return {"name": "hot", "symbol": "_ZN4demo3hotIiEEvT_", "pass": pass_name, "algo": "auto",
            "evaluations_before": before, "evaluations_after": after, **more}


def results():
    """Under auto, instruction ratios of 0.5 and 0.98 in the tuning set, and 1.1 in the other."""
    rows = [row("rtl-pre", 200, 150, blocks=10, temporaries=2, lifetime_blocks=6, networks=2,
                empty_networks=6, network_nodes=14, full_removed=60, nonfull_removed=-10),
            row("post-ra", 20, 10), row("post-ra", 2 ** 70, 2 ** 69, symbol="cold"),
            row("trial", winner="mcpre", predicted_gain=20, predicted_instructions=110)]

    def workload(name, validation, hot, seconds, rows=()):
        return WorkloadResult(name, "made up", validation, {
            "stock": measurement(600, seconds=[1, 2, 1]),
            "auto": measurement(hot, seconds=seconds, rows=rows)})

    return Results(FORMAT, "2025-01-01", "a machine", "gcc 12", None, ["-O2"], 3, 0,
                   parse_all(["auto"], []),
                   [workload("first", False, 100, [0.5, 1.01, 0.49], rows),
                    workload("second", False, 580, [1.1, 1.9, 1]),
                    workload("held-out", True, 700, [1.2, 2.41, 1.19])])
