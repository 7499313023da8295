"""preplus report, and its page in Chromium."""

import html
import json
import os
import re
import shutil

import pytest

import samples
from preplus_cli.report import functions
from projects import SOURCES, sh

NAME = ("unsigned long Box<unsigned long>::operator<< <900>"
        "(std::pair<unsigned long, unsigned long>)")
UNIT = "<b>&amp;<!--.cc"


@pytest.fixture(scope="module")
def stats(tmp_path_factory, real_plugin):
    folder = tmp_path_factory.mktemp("angles")
    shutil.copy(SOURCES.parent / "angles.cc", folder / UNIT)
    sh(f"g++ -O2 -fprofile-generate '{UNIT}' -o prog; ./prog; g++ -O2 -fprofile-use '{UNIT}' "
       f"-o prog -fplugin={real_plugin} -fplugin-arg-preplus-{{algo=mcpre,stats=stats}}", folder)
    return folder / "stats"


@pytest.fixture
def report(preplus, tmp_path):
    def call(*words):
        done = preplus("report", *words, "-o", tmp_path / "page.html")
        assert done.status == 0, done.err
        return (tmp_path / "page.html").read_text()
    return call


def unit_of(stats):
    return json.loads(next(stats.glob("*.json")).read_text())


def saved(unit, folder):
    (folder / "unit.json").write_text(json.dumps(unit))
    return folder / "unit.json"


def test_remarks_stand_under_their_lines(report, stats):
    first, *others = re.findall("<section.*?</section>", report(stats), re.DOTALL)
    assert html.unescape(re.search("<h2>(.*)</h2>", first)[1]) == NAME
    assert re.search(r'a \* b; // &lt;img.*\n<div class="remark optimized">.*\n *moved', first)
    assert 'class="edge cut"' in first
    assert re.search(r'a / b;.*\n<div class="remark missed">.*\n.*it may trap', "".join(others))


def test_a_cut_has_the_counts_of_its_remark(stats):
    details = next(each for each in unit_of(stats)["details"] if "Box" in each["symbol"])
    cut = details["cuts"][0]
    deleted = sum(count for _, count, role in cut["blocks"] if role == "deletes")
    inserted = sum(count for _, _, count, role in cut["edges"] if role == "cut")
    assert cut["gain"] == deleted - inserted > 50_000
    assert any(f"(count {deleted})" in remark["text"] for remark in details["remarks"])


def test_a_graph_of_sinking_runs_from_entry_to_exit(project, real_plugin):
    source = SOURCES.parents[2] / "preplus.dg/post-ra/sink.c"
    sh(f"gcc -O2 -fprofile-generate {source}; ./a.out; gcc -O2 -fprofile-use {source} "
       f"-fplugin={real_plugin} -fplugin-arg-preplus-{{gimple=off,rtl=off,stats=stats}}")
    cuts = [cut for each in unit_of(project / "stats")["details"] for cut in each["cuts"]
            if cut["text"].startswith("sank") and cut["whole"]]
    assert cuts
    for cut in cuts:
        assert 0 in [cut["blocks"][source][0] for source, *_ in cut["edges"]]


def test_a_trial_stands_for_the_passes_that_it_chose_among():
    def row(name, before, after):
        return {"pass": name, "evaluations_before": before, "evaluations_after": after}

    rows = [row("gimple-pre", 900, 400), row("folding", 90, 70), row("post-ra", 70, 67)]
    assert functions.gain([*rows, row("trial", 0, 0)]) == 523
    assert functions.gain([*rows, row("trial", 167, 67)]) == 123


def test_statistics_of_the_first_release_give_the_list(report, stats, tmp_path):
    page = report(saved({key: unit_of(stats)[key] for key in ("format", "unit", "functions")},
                        tmp_path))
    assert html.escape(NAME) in page and "hold no remarks" in page


def test_remarks_outlive_their_source(report, stats, tmp_path):
    moved = saved({**unit_of(stats), "folder": "/nowhere"}, tmp_path)
    page = report(moved)
    assert "cannot be read" in page and "it may trap" in page
    assert "a / b;" in report(moved, "--source-dir", stats.parent)


@pytest.mark.parametrize("damage, cause", [
    (lambda unit: unit.update(format=2), "not the known format"),
    (lambda unit: unit.update(functions=[1]), "expected a list of rows"),
    (lambda unit: unit["functions"][0].pop("pass"), "pass: this key is missing"),
    (lambda unit: unit["details"][-1].update(line="1"), "line: expected a whole number"),
    (lambda unit: unit["details"][-1]["cuts"].append(
        {"text": "", "gain": 1, "blocks": [['"];<svg>', 1, ""]], "edges": []}), "malformed")])
def test_bad_statistics_are_named(preplus, stats, tmp_path, damage, cause):
    unit = unit_of(stats)
    damage(unit)
    call = preplus("report", saved(unit, tmp_path), "-o", tmp_path / "page.html")
    assert call.status == 2 and "unit.json" in call.err and cause in call.err


def test_an_empty_folder_says_how_to_fill_it(preplus, tmp_path):
    call = preplus("report", tmp_path)
    assert call.status == 2 and "-fplugin-arg-preplus-stats=" in call.err


@pytest.fixture
def browser(tmp_path):
    from selenium import webdriver
    from selenium.webdriver.chrome.service import Service
    options = webdriver.ChromeOptions()
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
                 f"user-data-dir={tmp_path}/chromium", *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options=options, service=Service(shutil.which("chromedriver"))) as driver:
        yield driver


def texts(browser, selector):
    return browser.execute_script(
        "return [...document.querySelectorAll(arguments[0])]"
        ".filter(each => each.getClientRects().length).map(each => each.textContent)", selector)


@pytest.mark.long
def test_chromium_shows_names_and_source_as_text(report, stats, browser, tmp_path):
    report(stats)
    browser.get((tmp_path / "page.html").as_uri())
    assert texts(browser, "#functions a")[0] == NAME and texts(browser, "h2") == [NAME]
    assert texts(browser, "#functions small")[0] == UNIT
    assert set((stats.parent / UNIT).read_text().splitlines()[8:16]) <= set(texts(browser, "code"))
    assert texts(browser, "svg .cut")
    browser.find_element("id", "filter").send_keys("DIVIDE")
    assert texts(browser, "#functions a") == ["divide(long, long)"]
    browser.find_element("css selector", "#functions a").click()
    assert texts(browser, "h2") == ["divide(long, long)"]
    assert "it may trap" in "".join(texts(browser, ".missed"))
    assert browser.execute_script(
        "return [window.hit, performance.getEntriesByType('resource')]") == [None, []]
    assert browser.get_log("browser") == []


@pytest.mark.long
@pytest.mark.parametrize("units", [1, 1000])
def test_a_hundred_thousand_functions_fit_in_a_gigabyte(launcher, stats, browser, tmp_path, units):
    unit = unit_of(stats)
    row, details = (next(each for each in unit[key] if "Box" in each["symbol"])
                    for key in ("functions", "details"))
    (tmp_path / "stats").mkdir()
    for first in range(units):
        symbols = {number: f"_Z1fILi{number}EEvv" for number in range(first, 100_000, units)}
        (tmp_path / "stats" / f"{first}.json").write_text(json.dumps({
            **unit, "details": [{**details, "symbol": symbol} for symbol in symbols.values()],
            "functions": [{**row, "symbol": symbol, "pass": name, "evaluations_after": 0,
                           "evaluations_before": number}
                          for number, symbol in symbols.items()
                          for name in ("rtl-pre", "early-post-ra", "post-ra")]}))
    sh(f"env time -f '%M KiB, %U + %S s' -o cost {launcher} report stats; rm -r stats", tmp_path)
    cost = (tmp_path / "cost").read_text()
    print(cost)
    assert int(cost.split()[0]) * 1024 < 10**9
    browser.get((tmp_path / "preplus-report.html").as_uri())
    assert texts(browser, "h2") == ["void f<99999>()"]
    browser.find_element("id", "more").click()
    assert texts(browser, "#shown") == ["400 of 100,000"]
    browser.find_element("id", "filter").send_keys("f<7>")
    assert texts(browser, "#functions td") == [f"void f<7>(){UNIT}", "21",
                                               str(3 * row["transformations"])]


def test_the_saves_that_cold_saves_adds_are_no_loss():
    rows = [samples.row("cold-saves", 100, 120), samples.row("post-ra", 90, 85)]
    assert functions.gain(rows) == 5
    assert functions.gain([*rows, samples.row("trial", 115, 85)]) == 35


def test_a_refusal_keeps_the_name_of_its_pass(report, real_plugin, trained):
    sh(f"gcc -O2 -fprofile-use -c mix.c -fplugin={real_plugin} -fplugin-arg-preplus-stats=stats")
    text = report("stats")
    assert re.search(r"Refused:</b>\s*[^<]* \[folding\]", text)
    assert re.search(r"Done:</b>\s*moved [^<]* \[rtl-pre\]", text)
