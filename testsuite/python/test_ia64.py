"""The estimate of cycles on ia64, and the simulator under it. No test needs the cross compiler."""

import hashlib
import textwrap
from dataclasses import replace

import pytest
import samples

from preplus_cli import cache, files, process, results
from preplus_cli.bench.execute import Invocation
from preplus_cli.bench.toolchain import PROGRAM
from preplus_cli.errors import StepFailed
from preplus_cli.figures import page, tables
from preplus_cli.ia64 import compiler, estimate, listing, pipeline, simulator

LISTING = """
program:     file format elf64-ia64-little

Disassembly of section .text:

0000000000000100 <hot>:
 100:	[MMI]       ld8 r14=[r32];;
 101:	            adds r14=1,r14
 102:	            nop.i 0x0
 110:	[MIB]       nop.m 0x0
 111:	            cmp.eq p6,p7=0,r33
 112:	      (p06) br.cond.dptk.few 100 <hot>

0000000000000120 <hot.cold>:
 120:	[MIB]       nop.m 0x0
 121:	            mov r8=r14
 122:	            br.ret.sptk.many b0;;
""".splitlines()


def slots(pattern):
    """A word is a bundle, and a semicolon a stop after the slot before it."""
    made = []
    for bundle, word in enumerate(pattern.split()):
        for place, slot in enumerate(word.replace("i;", "s")):
            made.append(listing.Slot(16 * bundle + place, ".text", "f", 0, "add", "", slot == "s"))
    return made


@pytest.mark.parametrize("pattern, cycles", [
    ("iii iii;", 1),
    ("iii; iii;", 2),
    ("i;ii;", 2),
    ("iii iii iii;", 2),
    ("i;ii iii iii;", 3),
    ("ii;i iii; iii iii", 3),
])
def test_a_cycle_ends_at_a_stop_or_after_two_bundles(pattern, cycles):
    assert estimate.cycles_of(slots(pattern)) == cycles


def test_the_listing_gives_predicates_stops_and_targets():
    parsed = listing.parse(LISTING)
    assert [slot.address for slot in parsed if slot.stop] == [0x100, 0x122]
    assert (parsed[5].predicate, parsed[5].operands) == (6, "0x100")
    assert {slot.function for slot in parsed} == {"hot"}


def test_a_line_that_is_no_instruction_is_an_error():
    with pytest.raises(StepFailed, match="cannot read this line"):
        listing.parse([*LISTING, " 130:\t[-a-] ???"])


def test_runs_weigh_the_cycles_and_nops_are_no_instructions():
    runs = [estimate.Run(0x100, 0x112, 9), estimate.Run(0x100, 0x122, 1),
            estimate.Run(0x900, 0x902, 50)]
    assert estimate.estimate(listing.parse(LISTING), runs) == estimate.Estimate(
        cycles={"hot": 9 * 2 + 3}, instructions={"hot": 9 * 4 + 6})


def test_functions_without_a_fitting_profile_are_named():
    assert pipeline.mismatches(
        "a.c:1:5: warning: the control flow of function 'f.part.0' does not match its profile "
        "data (counter 'arcs') [-Wcoverage-mismatch]\n"
        "a.c:9:1: warning: unused variable 'x' [-Wunused]\n") == ["f.part.0"]


def estimated_results():
    made = replace(samples.results(), target=results.IA64)
    for workload in made.workloads:
        workload.measurements["stock"].estimated_cycles = 1000
        workload.measurements["auto"].estimated_cycles = 900
    return made


def test_the_report_calls_the_cycles_an_estimate():
    means = tables.means(estimated_results())
    assert means.rows[0].cells[means.columns.index("estimated cycles")] == "0.9000"
    assert "are an estimate" in page.render(estimated_results())
    assert "estimated cycles" not in tables.means(samples.results()).columns


def test_results_of_two_targets_are_not_compared(preplus, tmp_path):
    files.write_json(tmp_path / "host.json", samples.results())
    files.write_json(tmp_path / "ia64.json", estimated_results())
    call = preplus("compare", tmp_path / "host.json", tmp_path / "ia64.json")
    assert call.status == 2 and "ia64" in call.err


@pytest.mark.parametrize("arguments, cause", [
    (["--only", "eigen"], "eigen is not written in C"),
    (["--only", "zlib", "--runs", 3], "cannot be timed"),
    (["--only", "zlib"], "run make ia64"),
])
def test_bench_says_why_it_cannot_measure(preplus, tmp_path, arguments, cause):
    call = preplus("bench", "--target", "ia64", "--out", tmp_path, *arguments)
    assert call.status == 2 and cause in call.err


def test_gcc_is_not_built_in_a_folder_with_a_space(preplus, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "a b"))
    call = preplus("ia64-gcc")
    assert call.status == 2 and "XDG_CACHE_HOME" in call.err


@pytest.fixture
def simulate(tmp_path):
    """Run a main that prints r36 as its body leaves it, and has r37 and r38 to spare."""
    def run(body):
        (tmp_path / "main.s").write_text(textwrap.dedent("""
            .data
            format: stringz "%ld"
            .align 8
            cell: data8 5
            .text
            .global main
            main:
                alloc r33 = ar.pfs, 1, 2, 4, 0
                mov r34 = b0
                {}
                movl r35 = format
                br.call.sptk b0 = printf
                mov r8 = 0
                mov ar.pfs = r33
                mov b0 = r34
                br.ret.sptk b0
            """).format(body))
        process.output_of([compiler.binutil("as"), "-xauto", "-o", "main.o", "main.s"],
                          cwd=tmp_path)
        simulator.link(["main.o"], tmp_path)
        return simulator.simulate(tmp_path / PROGRAM, Invocation("the run", [], [], 60))
    return run


@pytest.mark.parametrize("body, value", [
    ("mov r14 = -7; zxt1 r15 = r14; shladd r36 = r15, 2, r14", 249 * 4 - 7),
    ("mov r14 = -64; extr r15 = r14, 4, 4; dep.z r36 = r15, 8, 4", 0xc00),
    ("mov r36 = 1; cmp.lt p6, p7 = r36, r0; (p6) mov r36 = 2; (p7) adds r36 = 2, r36", 3),
    ("cmp.eq p6, p7 = r0, r0; (p7) cmp.eq.unc p6, p8 = r0, r0; mov r36 = 0; (p6) mov r36 = 1", 0),
    ("mov r14 = 6; setf.sig f6 = r14; xma.l f7 = f6, f6, f6; getf.sig r36 = f7", 42),
    ("fadd.d f6 = f1, f1; fma.d f7 = f6, f6, f1; fcvt.fx.trunc f7 = f7; getf.sig r36 = f7", 5),
    ("movl r14 = cell; mov r15 = r14; ld8 r36 = [r14], 8; sub r14 = r14, r15; "
     "add r36 = r36, r14", 13),
    ("ld8.s r36 = [r0]; chk.s r36, mend; br done; mend: mov r36 = 9; done:", 9),
    ("movl r14 = cell; ld8.a r36 = [r14]; st8 [r14] = r0; chk.a.clr r36, mend; br done; "
     "mend: mov r36 = 9; done:", 9),
    ("mov r32 = 4; mov r35 = -3; br.call.sptk b0 = labs; add r36 = r8, r32", 7),
])
def test_the_simulator_computes(simulate, body, value):
    printed = hashlib.sha256(str(value).encode()).hexdigest()
    assert simulate(body).output_digest == cache.digest([printed])


def test_each_turn_of_a_loop_adds_its_cycles(simulate, tmp_path):
    def cycles(turns):
        simulation = simulate(f"""
            mov r36 = 0; mov ar.lc = {turns - 1}
            .explicit
            turn: {{ .mmi; adds r36 = 1, r36;; adds r36 = 1, r36; nop.i 0;; }}
            {{ .mib; adds r36 = 1, r36; nop.i 0; br.cloop.sptk turn;; }}
            .auto""")
        return simulator.estimate_of(tmp_path / PROGRAM, simulation).cycles

    assert sum(cycles(110).values()) - sum(cycles(10).values()) == 100 * 3


@pytest.mark.parametrize("body, cause", [
    ("mov r60 = 1", "a register outside the frame is written"),
    ("czx1.l r36 = r0", "the instruction czx1.l is not simulated"),
    ("br.call.sptk b0 = nowhere", "the C library has no function nowhere"),
    ("ld8 r36 = [r0]", "signal 11"),
])
def test_the_simulator_refuses(simulate, body, cause):
    with pytest.raises(StepFailed, match=cause):
        simulate(body)
