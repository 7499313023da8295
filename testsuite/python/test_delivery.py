"""Real installations, each in a private copy of the system; and distcc on loopback."""

import os
import re
import shutil
import socket
import subprocess

import pytest

from projects import CHECKOUT, changes, sh, wait_for

pytestmark = pytest.mark.long

_PRIVATE_SYSTEM = """
mkdir layers; mount -t tmpfs layers layers
for top in usr etc var; do
  mkdir layers/$top layers/$top.work
  mount -t overlay -o lowerdir=/$top,upperdir=layers/$top,workdir=layers/$top.work overlay /$top
done
"""
# With the checkout out of sight, each way to name the plugin must optimise the program.
_USE = f"""
mount -t tmpfs nothing '{CHECKOUT}'
gcc -O2 $(preplus flags generate) main.c mix.c -o prog; ./prog > expected
use() {{
  gcc -O2 -fprofile-use main.c mix.c -o prog "${{@:2}}" -fplugin-arg-preplus-stats=$1
  ./prog | cmp expected
}}
use short -fplugin=preplus
use loader -fplugin=preplus.so
use flags $(preplus flags use)
use lto -flto=2 -fplugin=preplus -fplugin-arg-preplus-algo=mcpre
preplus doctor | grep '^ok *name'
preplus pgo --build make --train ./prog --runs 0 --no-instructions
man -w preplus
printf 'cmake_minimum_required(VERSION 3.18)\\nproject(p NONE)\\nfind_package(Preplus REQUIRED)' \\
  > CMakeLists.txt
cmake -B b
"""
_NOTHING_LEFT = "! find layers -mindepth 2 -ipath '*preplus*' ! -type c | grep ."


def install_use_remove(project, install, remove):
    if os.geteuid() != 0 or subprocess.run(["unshare", "--mount", "true"]).returncode:
        pytest.skip("a private copy of the system needs root, and mount namespaces")
    script = "\n".join([_PRIVATE_SYSTEM, install, _USE, remove, _NOTHING_LEFT])
    sh('unshare --mount bash -exc "$SCRIPT"', SCRIPT=script)
    for stats in ("short", "loader", "flags", "lto", "preplus-pgo/stats"):
        assert changes(project / stats), stats


def test_the_debian_package(project, real_plugin):
    said = sh(f"make -s deb BUILD={real_plugin.parent}", CHECKOUT)
    package = shutil.copy(re.search(r"^Built (.*\.deb)$", said, re.MULTILINE)[1], project)
    sh(f"lintian --fail-on error {package}")
    compiler = sh("dpkg-query -Wf '${Package} (= ${Version})' gcc-$(gcc -dumpversion)")
    assert compiler in sh(f"dpkg-deb --field {package} Depends").strip().split(", ")
    install_use_remove(project, f"dpkg --install {package}", "dpkg --purge preplus")


def test_a_clone_that_is_then_deleted(project):
    clone = f"git clone -q 'file://{CHECKOUT}' clone"
    install_use_remove(
        project, f"{clone}; make -s -C clone -j$(nproc) install; rm -rf clone",
        f"umount '{CHECKOUT}'; {clone}; make -s -C clone uninstall")


@pytest.fixture
def distcc(tmp_path):
    """Compiles mix.c; returns the messages, and whether the server was sent the job."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = tmp_path / "distccd.log"
    with log.open("w") as file, subprocess.Popen(
            ["distccd", "--daemon", "--no-detach", "--listen", "127.0.0.1", "--allow", "127.0.0.1",
             "--port", str(port), "--jobs", "1", "--log-stderr", "--verbose"], stderr=file,
            env={**os.environ, "TMPDIR": "/tmp"}) as server:
        def compile_it(flags):
            before = log.read_text().count("connection from")
            said = sh(f"distcc gcc -O2 {flags} -c mix.c", DISTCC_HOSTS=f"127.0.0.1:{port}",
                      DISTCC_DIR=tmp_path)
            return said, log.read_text().count("connection from") > before
        try:
            wait_for(lambda: "listening on" in log.read_text())
            yield compile_it
        finally:
            server.terminate()


def test_distcc_keeps_these_compiles_at_home(distcc, project, real_plugin):
    assert distcc("") == ("", True)
    assert distcc("-fprofile-generate") == ("", False)
    sh("gcc -O2 -fprofile-generate main.c mix.o; ./a.out")
    assert distcc(f"-fprofile-use -fplugin={real_plugin} -fplugin-arg-preplus-stats=stats") == (
        "", False)
    assert changes(project / "stats")


def test_distccd_refuses_a_plugin_and_the_client_compiles(distcc, project, real_plugin):
    said, sent = distcc(f"-fplugin={real_plugin} -fplugin-arg-preplus-{{stress=1,stats=stats}}")
    assert sent and "running locally instead" in said
    assert changes(project / "stats")
