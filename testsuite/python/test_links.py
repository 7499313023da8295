"""The check of links in `make lint`."""

import subprocess
import sys

import pytest

from projects import CHECKOUT

PAGE = """\
# `algo=auto`: the default
## Twice
## Twice
```sh
# No heading
[no link](gone.md) `docs/gone.md`
```
"""


def check(top):
    return subprocess.run([sys.executable, CHECKOUT / "testsuite/check-links", top],
                          capture_output=True, text=True)


@pytest.mark.parametrize("text, fault", [
    ("[a](docs/page.md#algoauto-the-default) [b](docs/page.md#twice-1) [c](#top)", None),
    ("[a](https://example.org/gone) `a[i](x)` `and/or` `build/gone` `docs/*.md` `docs/page`", None),
    ("[a](docs/gone.md)", "docs/gone.md: no such file"),
    ("[`a`](docs/page.md#no-heading)", "docs/page.md#no-heading: no such heading"),
    ("[a](#twice)", "#twice: no such heading"),
    ("`docs/gone.md --help`", "docs/gone.md: no such path"),
])
def test_names_the_line_of_each_dead_link_or_path(tmp_path, text, fault):
    for folder in ("docs", "build"):
        (tmp_path / folder).mkdir()
    (tmp_path / "docs/page.md").write_text(PAGE)
    (tmp_path / "README.md").write_text(f"# Top\n```\n```\n{text}\n")
    done = check(tmp_path)
    assert (done.returncode, done.stderr) == ((1, f"README.md:4: {fault}\n") if fault else (0, ""))


def test_refuses_a_folder_with_no_pages(tmp_path):
    assert check(tmp_path).returncode == 2
