"""ccache gives an object again only if all that decides it is the same."""

import shutil

import pytest

from projects import CHECKOUT, changes, sh

MODES = {"direct": {}, "preprocessor": {"CCACHE_NODIRECT": 1}, "depend": {"CCACHE_DEPEND": 1}}


@pytest.fixture(params=MODES)
def hits(request, trained, real_plugin):
    """Compiles, and returns whether the object came from the cache."""
    (trained / "plugins").mkdir()
    shutil.copy(real_plugin, trained / "plugins")
    shutil.copy(CHECKOUT / "core/machines/x86-64.toml", trained / "table.toml")

    def compile_it(*arguments):
        flags = " ".join(f"-fplugin-arg-preplus-{word}"
                         for word in ("machine=table.toml", *arguments))
        return "cache_hit" in sh(
            f"rm -f log; ccache gcc -O2 -MD -fprofile-use -iplugindir=plugins -fplugin=preplus "
            f"{flags} -c mix.c; cat log", CCACHE_DIR=trained / "cache", CCACHE_STATSLOG="log",
            CCACHE_SLOPPINESS="include_file_mtime,include_file_ctime", **MODES[request.param])
    return compile_it


def test_each_change_is_a_miss(hits, trained):
    assert (hits(), hits()) == (False, True)
    for change in ("echo >> plugins/preplus.so", "echo '# edited' >> table.toml", "./a.out 5000"):
        sh(change)
        assert (hits(), hits()) == (False, True), change
    assert not hits("effort=0")


@pytest.mark.parametrize("hits", ["direct"], indirect=True)
def test_an_edited_specification_is_a_miss(hits, trained):
    shutil.copy(CHECKOUT / "core/specifications/dce.gospel", trained / "own.gospel")
    for _ in range(2):
        assert [hits("gospel=cse,own.gospel@1") for _ in range(2)] == [False, True]
        sh("echo >> own.gospel")


@pytest.mark.parametrize("hits", ["direct", "preprocessor"], indirect=True)
def test_statistics_are_written_each_time(hits, trained):
    for _ in range(2):
        assert not hits("stats=stats")
        assert changes(trained / "stats")
        shutil.rmtree(trained / "stats")


def test_the_preprocessors_output_is_left_alone_otherwise(project, real_plugin):
    assert sh(f"gcc -fplugin={real_plugin} -E mix.c") == sh("gcc -E mix.c")
    for flag in ("-E -P", "-M", "-E -dM"):
        assert sh(f"ccache gcc -fplugin={real_plugin} {flag} mix.c",
                  CCACHE_DIR=project / "cache") == sh(f"gcc {flag} mix.c")
