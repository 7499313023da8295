"""Workload files, results files and configurations, well and badly formed."""

import json
import re

import pytest
import samples

from preplus_cli import configs, files, results
from preplus_cli.bench import preparation, toolchain, workload
from preplus_cli.errors import UserError

GOOD = 'sources = ["a.c"]\ntrain = ["1"]\nref = ["2"]\n'
WHOLE = ('debian_source = "bzip2"\nlanguages = ["c"]\nbuild = ["make"]\nprogram = "p"\n'
         'train = ["1"]\nref = ["2"]\n')


@pytest.mark.parametrize("text, message", [
    (GOOD + "flags = -O2\n", "line 4"),
    (GOOD + 'flags = "-O2"\n', "flags: expected a list, found a string"),
    (GOOD + "flag = []\n", "flag: unknown key; expected flags"),
    (GOOD.replace('"2"', "2"), "ref[0]: expected a string, found a whole number"),
    (GOOD.replace('ref = ["2"]', ""), "ref: this key is missing"),
    (GOOD.replace('"2"', '"1"'), "ref: the same as train"),
    (GOOD.replace('"a.c"', ""), "sources: this key is missing, or its list is empty"),
    (GOOD.replace("a.c", "a.rs"), "sources[0]: 'a.rs' is not"),
    (GOOD.replace("a.c", "{gcc}/a.c"), "sources: {gcc} needs"),
    (GOOD + 'description = "caf\xe9"\n', "line 4: not UTF-8"),
    (GOOD, "sources[0]: no such file"),
    (GOOD + 'build = ["make"]\n', "build: this key needs debian_source"),
    (GOOD + 'ignore = ["("]\n', "ignore[0]: not a regular expression"),
    (GOOD + 'ref_stdin = "{data}/in"\n', "ref_stdin: {data}/ needs the key data"),
    (WHOLE.replace('program = "p"', ""), "program: debian_source needs this key"),
    (WHOLE.replace("bzip2", "-o x"), "debian_source: '-o x' is not the name of a package"),
    (WHOLE.replace('"c"', '"C"'), "languages[0]: 'C' is not one of c, c++, fortran"),
    (WHOLE + 'sources = ["a.c"]\n', "sources: with debian_source"),
])
def test_a_bad_workload_names_the_file_and_the_cause(preplus, tmp_path, text, message):
    path = tmp_path / "bad.toml"
    path.write_text(text, encoding="latin-1")
    call = preplus("bench", "--workload", path, "--configs", "stock", "--out", tmp_path)
    assert call.status == 2
    assert f"{path}: " in call.err and message in call.err


def test_globs_name_sources_and_inputs_in_order(tmp_path):
    folder = tmp_path / "odd [1] *"
    for name in ("src/b.c", "src/a.c", "src/deep/c.c", "z.c", "in/2.txt", "in/1.txt"):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()
    path = folder / "w.toml"
    path.write_text('sources = ["src/b.c", "**/*.c"]\ninputs = ["{dir}/in/?.txt"]\n'
                    'train = ["{dir}/in/*.txt", "*.c"]\nref = ["2"]\n')
    recipe = preparation.prepare([workload.load(path)])[0][0].recipe
    assert recipe.sources == [f"{folder}/{name}.c"
                              for name in ("src/b", "src/a", "src/deep/c", "z")]
    assert recipe.inputs == [f"{folder}/in/1.txt", f"{folder}/in/2.txt"]
    assert recipe.train == [*recipe.inputs, "*.c"]
    path.write_text(GOOD.replace("a.c", "lib/*.c"))
    with pytest.raises(UserError, match=r"sources\[0\]: no such file: .*lib/\*.c"):
        preparation.prepare([workload.load(path)])


def test_a_missing_package_is_named(tmp_path):
    path = tmp_path / "needy.toml"
    path.write_text(GOOD + f'packages = {{ libabsent-dev = "{tmp_path}/absent.h" }}')
    with pytest.raises(UserError, match="needy: apt-get install libabsent-dev"):
        preparation.prepare([workload.load(path)])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_windows_files_are_read(tmp_path, encoding):
    path = tmp_path / "windows"
    path.write_text(GOOD + 'description = "caf\xe9"\n', encoding=encoding, newline="\r\n")
    assert workload.load(path).recipe == workload.Recipe(["1"], ["2"], ["a.c"], "", "caf\xe9")
    path.write_text(json.dumps(samples.results(), default=vars, indent=1), encoding=encoding,
                    newline="\r\n")
    assert results.load(path) == samples.results()


def test_the_shipped_suite():
    tuning, validation = (workload.select([], [], name) for name in ("tuning", "validation"))
    programs = workload.select([], [], "programs")
    assert len(programs) == 3 * len(validation) >= 12 and all(w in programs for w in validation)
    for members in (workload.select([], [], "programs", "tuning"), validation):
        assert {language for each in members
                for language in toolchain.languages(each.recipe)} == {"c", "c++", "fortran"}
    assert all((each.path.parent / source).is_file() for each in tuning + validation
               for source in each.recipe.sources if "{gcc}" not in source)


def test_choosing_workloads(tiny):
    assert [each.name for each in workload.select([tiny], ["zlib"], "all")] == ["tiny", "zlib"]
    with pytest.raises(UserError, match="no workload is named 'zlob'.* zlib"):
        workload.select([], ["zlob"], "all")
    with pytest.raises(UserError, match="validation set"):
        workload.select([], ["zlib"], "validation")
    with pytest.raises(UserError, match="two workloads"):
        workload.select([tiny, tiny], [], "all")


@pytest.mark.parametrize("old, new, message", [
    ('"format": 1', '"format": 2', "format: this is format 2"),
    ('"runs": 3,', '"runs": 3', "line 1 column"),
    ('"runs": 3,', "", "runs: this key is missing"),
    ('"instructions": 1000', '"instructions": "many"',
     "workloads[0].measurements.stock.instructions: expected a whole number"),
    ('"instructions": 1000', '"instructions": 0', "stock.instructions: missing or 0"),
    ("[1, 2, 1]", "[1, NaN, 1]", "cpu_seconds[1]: expected a number from 0 up"),
    ('"auto": {', '"other": {', "measurements.auto: this key is missing"),
    ('"blocks": 10', '"blocks": []', "statistics[0].blocks: expected a number"),
])
def test_bad_results_name_the_file_and_the_cause(preplus, tmp_path, old, new, message):
    path = tmp_path / "results.json"
    files.write_json(path, samples.results())
    path.write_text(path.read_text().replace(old, new))
    call = preplus("compare", path, path)
    assert call.status == 2
    assert f"{path}: " in call.err and message in call.err


@pytest.mark.parametrize("text, flags, settings", [
    ("stock", [], []),
    ("-fno-gcse:-O3", ["-fno-gcse", "-O3"], []),
    ("auto:effort=0:-fno-tree-pre", ["-fno-tree-pre"], ["algo=auto", "effort=0"]),
    ("lcm:--param:a=1", ["--param", "a=1"], ["algo=lcm"]),
    ("-fplugin-arg-preplus-limit=3", [], ["limit=3"]),
])
def test_short_configurations(text, flags, settings):
    assert configs.parse_short(text) == configs.Config(text, flags, settings)


def test_named_configurations_follow_stock():
    assert configs.parse_all(["stock"], ["mine=pde gospel=a,b '-DX=1 2'"]) == [
        configs.Config("stock", [], []),
        configs.Config("mine", ["-DX=1 2"], ["algo=pde", "gospel=a,b"])]


@pytest.mark.parametrize("short, named, message", [
    (["mcpr"], [], "neither a flag nor one of stock, auto"),
    (["stock:effort=0"], [], "needs an algorithm"),
    (["auto:"], [], "empty"),
    ([], ["-O3"], "expected NAME=WORDS"),
    ([], ["x='-O3"], "No closing quotation"),
    ([], ["stock=-O3"], "two configurations are named 'stock'"),
])
def test_bad_configurations(short, named, message):
    with pytest.raises(UserError, match=re.escape(message)):
        configs.parse_all(short, named)
