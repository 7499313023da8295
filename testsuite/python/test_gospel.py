"""preplus gospel check and interactions, with the real plugin."""

import itertools
import json
import random
import re
from pathlib import Path

import pytest

from preplus_cli.gospel import genesis, order
from projects import CHECKOUT, sh

SHIPPED = CHECKOUT / "core/specifications"
NESTS = CHECKOUT / "testsuite/long/gospel/nests.f90"
# Folding makes a constant of n, and propagating that gives the loop a constant bound.
CHAIN = """int a[99];
void f(void) {
  int two = 2, n = two * 20;
  for (int i = 0; i < n; i++)
    a[i] = i;
}
"""


@pytest.fixture
def gospel(preplus, real_plugin, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda action, *words: preplus("gospel", action, "--plugin", real_plugin, *words)


@pytest.fixture
def study(gospel):
    """Returns the call, its JSON, and the interactions by their sentence."""
    def call(*words, status=0):
        done = gospel("interactions", "--json", "study.json", *words)
        assert done.status == status, done.err
        whole = json.loads(Path("study.json").read_text())
        return done, whole, {f"{each['first']} {each['effect']} {each['second']}": each
                             for each in whole["interactions"]}
    return call


def edited(name, file, old="", new=""):
    Path(file).write_text((SHIPPED / f"{name}.gospel").read_text().replace(old, new))
    return file


def test_check_accepts_every_shipped_file(gospel):
    done = gospel("check", *SHIPPED.glob("*.gospel"))
    assert (done.status, done.out.count("is valid"), done.err) == (0, 14, "")


def test_check_goes_on_after_a_fault_and_gives_its_place(gospel):
    done = gospel("check", edited("dce", "bad.gospel", "delete(Si)", "delete(Sx)"), "absent.gospel",
                  edited("dce", "it's a,b=c@1.gospel"))
    assert done.status == 1
    assert done.err.startswith("bad.gospel:11:10: 'Sx' is not declared\n")
    assert "'absent.gospel': No such file" in done.err
    assert done.out == "it's a,b=c@1.gospel: dce is valid\n"


def test_the_papers_interactions_are_derived(study):
    done, whole, found = study()
    assert "inx disables ctp" not in found
    assert {"fus enables inx", "icm enables inx", "icm disables inx", "ctp enables lur",
            "cfo enables lur", "lur enables lur", "fus disables lur"} <= set(found)
    assert re.search(r"^fus disables lur: 'delete\(L1\)' \(fus.gospel:\d+\) can delete a loop, "
                     r"for 'any L: ", done.out, re.M)
    suggested = whole["order"]
    assert sorted(suggested) == genesis.shipped()
    assert max(map(suggested.index, ("ctp", "cfo"))) < suggested.index("lur")


def test_an_edited_copy_is_derived_as_edited(study):
    done, _, found = study(edited("par", "mine.gospel", "modify(L.parallel, true)", "delete(L)"))
    mine = "par" if "par disables lur" in found else "par#2"
    assert found[f"{mine} disables lur"]["reasons"][0]["action"] == "delete(L)"
    assert not {"par disables lur", "par#2 disables lur"} <= set(found)
    assert "ctp enables cfo" not in done.out


def test_what_occurs_is_counted(study):
    Path("chain.c").write_text(CHAIN)
    _, whole, found = study("ctp,cfo", "ctp", "lur", "chain.c")
    assert [each["applications"] for each in whole["transformations"]] == [2, 1, 1, 1]
    assert found["ctp enables cfo"]["points"] == 1
    assert found["cfo enables ctp#2"]["points"] == 1
    assert found["ctp#2 enables lur"]["points"] == 1
    assert found["ctp enables lur"]["points"] == 0
    assert sorted(path.name for path in Path().iterdir()) == ["chain.c", "study.json"]


def test_fortran_nests_show_only_what_was_derived(study):
    _, whole, found = study("cse,ctp,cfo,cpp,dce,fus,inx,crc,icm,uns,par,smi,bmp,lur", NESTS)
    assert all(each["applications"] for each in whole["transformations"])
    assert all(found[each]["points"] for each in ("fus enables inx", "fus disables lur",
                                                  "icm enables inx", "ctp enables lur"))
    assert whole["faults"] == []


@pytest.mark.parametrize("words, source, seen", [
    # This loop's test has no source position, and its first statement goes.
    (["ctp,dce,lur", "--flags", "-fopenmp-simd"], """int r; void f(int *a, int *b) {
       #pragma omp simd reduction (inscan, +:r) if (simd: 0)
       for (int i = 0; i < 64; i++) {
         b[i] = r;
         #pragma omp scan exclusive(r)
         r += a[i];
       } }""", "ctp enables dce"),
    (["ctp,par"], """void g(int *); void f(int n) {
       int *p = 0, *q = __builtin_malloc(400);
       for (int i = 0; i < n; i++) q[i] = *p;
       g(q); }""", "ctp disables par"),
])
def test_odd_programs_show_only_what_was_derived(study, words, source, seen):
    Path("odd.c").write_text(source)
    _, whole, found = study("odd.c", *words)
    assert found[seen]["points"] and whole["faults"] == []


def test_an_impossible_sighting_is_a_fault(study, monkeypatch):
    monkeypatch.setattr(genesis.Interaction, "reasons", lambda self, effect: [])
    Path("chain.c").write_text(CHAIN)
    done, _, _ = study("ctp,cfo", "chain.c", "-o", "page.html", status=1)
    assert "ctp enables cfo at 1 points, which was derived as impossible; see f of" in done.err
    assert 'class="enables fault"' in Path("page.html").read_text()


def test_the_page_keeps_names_as_text_and_links_each_cell(gospel, tiny):
    done = gospel("interactions", "dce", edited("ctp", "<b>.gospel"), tiny, "-o", "page.html")
    page = Path("page.html").read_text()
    assert done.status == 0 and "<b>" not in page and "&lt;b&gt;.gospel" in page
    assert "Applications in each program" in page
    assert set(re.findall(r'href="#(.*?)"', page)) == set(re.findall(r' id="(.*?)"', page)) != set()


@pytest.mark.parametrize("words, message", [
    (["nothing"], "cannot read the specification 'nothing'"),
    (["absent.c"], "absent.c: no such file"),
    (["--workloads", "zlob"], "'zlob' is not one of all, "),
    (["ctp", "broken.c"], "compiling broken.c exited"),
    (["broken.c", "-o", "broken.c"], "is an input"),
])
def test_bad_input_names_its_cause(gospel, words, message):
    Path("broken.c").write_text("int x = ;")
    done = gospel("interactions", *words)
    assert done.status == 2 and message in done.err


def test_no_move_of_one_item_improves_the_order():
    chance = random.Random(1)
    wishes = [[chance.randrange(4) for _ in range(8)] for _ in range(8)]

    def worth(items):
        return sum(wishes[a][b] for a, b in itertools.combinations(items, 2))

    found = order.suggest(wishes)
    for item, place in itertools.product(range(8), repeat=2):
        others = [other for other in found if other != item]
        assert worth([*others[:place], item, *others[place:]]) <= worth(found)
    assert order.suggest([[0] * 3] * 3) == [0, 1, 2]


def test_an_installed_copy_has_the_commands(real_plugin, tmp_path):
    sh(f"make -s -o all PLUGIN={real_plugin} install PREFIX={tmp_path} PLUGINDIR= LOADERDIR=",
       CHECKOUT)
    assert "inx is valid" in sh("bin/preplus gospel check share/preplus/core/spec*/inx.gospel",
                                tmp_path)
    assert "icm enables inx" in sh("bin/preplus gospel interactions -o page.html", tmp_path)


def test_the_reference_has_every_word_of_the_language():
    words = re.findall(r'^ +(?:\{|named\()"(\w+)"',
                       (CHECKOUT / "core/gospel/vocabulary.cc").read_text(), re.M)
    reference = (CHECKOUT / "docs/gospel-language.md").read_text()
    assert len(words) > 70
    assert [word for word in words if not re.search(rf"[`.]{word}[`(]", reference)] == []


def test_the_tutorial_applies_where_it_says(real_plugin, tmp_path):
    text = (CHECKOUT / "docs/gospel-tutorial.md").read_text()
    (tmp_path / "sum.c").write_text(re.search(r"```c\n(.*?)```", text, re.S)[1])
    (tmp_path / "twice.gospel").write_text(re.search(r"```\n(TRANS.*?)```", text, re.S)[1])
    said = sh(f"gcc -O2 -fplugin={real_plugin} -fplugin-arg-preplus-gospel=twice.gospel -fopt-info "
              "sum.c; ./a.out", tmp_path).splitlines()
    assert len(said) == 2 and all(f"\n{line.partition(' [')[0]}\n" in text for line in said)
