"""What `cmake --install` and the .deb put in place."""
import os
import re
import subprocess

import pytest

from support import daemon as daemons
from support.runs import BUILD, ROOT

EXAMPLE = re.search(r"```c\n(.*?)```", (ROOT / "docs/command-line.md").read_text(), re.S)[1]


def sh(script, folder, **environment):
    done = subprocess.run(
        ["bash", "-ec", script], cwd=folder, env={**os.environ, **environment}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after the installation, so that nothing can depend on where it was put."""
    folder = tmp_path_factory.mktemp("install")
    sh(f"cmake --install '{BUILD}' --prefix first && mv first moved", folder)
    return folder / "moved"


def test_the_installed_daemon_runs_the_main_job_with_its_own_solver(prefix, idle, monkeypatch):
    monkeypatch.setattr(daemons, "KERATOD", prefix / "bin/keratod")
    endless = idle.start().running()
    assert os.readlink(f"/proc/{idle.solvers()[0]}/exe") == str(prefix / "bin/kerato")
    idle.request("DELETE", f"jobs/{endless}", 204)
    id = idle.submit({"preset": "crescent"})["id"]
    assert idle.outcome(f"jobs/{id}")["summary"]["regime"] == "steady"
    assert "Kerato" in idle.get("/assets/app.js").text and idle.get(f"jobs/{id}/rois.zip?every=60").content
    assert "RUNPATH" not in sh("readelf -d bin/*", prefix)


def test_the_installed_python_package_finds_the_installed_library(prefix, tmp_path):
    code = "import kerato; sim = kerato.Simulation({}); sim.advance(0.5); print(kerato.__file__, sim.t)"
    places = {"PYTHONPATH": str(prefix / "lib/python3/dist-packages"), "PATH": f"{prefix}/bin:/usr/bin:/bin"}
    file, time = sh(f"/usr/bin/python3 -c '{code}'", tmp_path, **places).split()
    assert file.startswith(str(prefix)) and time == "0.5"


@pytest.mark.parametrize(
    "build",
    [
        "cc example.c -o example $(pkg-config --cflags --libs kerato)",
        "cmake -S . -B b -G Ninja && cmake --build b && cp b/example .",
        "c++ -Wall -Wextra -pedantic -Werror -x c++ example.c -o example "
        "$(pkg-config --cflags --libs kerato)",
    ],
    ids=["pkg-config", "cmake", "c++"],
)
def test_the_c_example_links_and_runs(prefix, tmp_path, build):
    (tmp_path / "example.c").write_text(EXAMPLE)
    (tmp_path / "CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(Example C)\nfind_package(Kerato 0.1 REQUIRED)\n"
        "add_executable(example example.c)\ntarget_link_libraries(example Kerato::kerato)\n"
    )
    library = next(prefix.rglob("libkerato.so")).parent
    sh(
        f"{build} && ./example",
        tmp_path,
        PKG_CONFIG_PATH=str(library / "pkgconfig"),
        CMAKE_PREFIX_PATH=str(prefix),
        LD_LIBRARY_PATH=str(library),
    )
    assert (tmp_path / "push/summary.json").exists()


@pytest.mark.parametrize("program", ["kerato", "keratod"])
def test_man_page_and_completion_know_every_command(prefix, program):
    commands = set(
        re.findall(r"^  ([a-z]+) .*  ?[a-z]+ [a-z]", sh(f"bin/{program} --help", prefix), re.M)
    ) - {program}
    page = sh(f"groff -t -man -wmac -Tascii -P-cbou share/man/man1/{program}.1 2>&1", prefix)
    script = f'. share/bash-completion/completions/{program}; COMP_WORDS=({program} ""); COMP_CWORD=1'
    offers = sh(f'{script}; _kerato {program}; echo "${{COMPREPLY[@]}}"', prefix).split()
    assert (
        len(commands) >= 3
        and commands <= set(offers)
        and commands <= set(page.split())
        and "warning" not in page
    )


def test_every_line_of_the_example_config_is_a_setting(prefix, idle):
    text = re.sub(r"^# (\w+ = )", r"\1", (prefix / "share/doc/kerato/keratod.conf").read_text(), flags=re.M)
    (idle.data / "keratod.conf").write_text(text)
    assert "\npartition = short\n" in idle.command("config").stdout
    (idle.data / "keratod.conf").write_text("executor: slurm\n")
    assert "\nexecutor = slurm\n" in idle.command("config").stdout


def test_the_deb_holds_it_all_and_names_its_libraries(tmp_path):
    sh(f"cpack --config '{BUILD}/CPackConfig.cmake' -B .", tmp_path)
    files, needs = sh("dpkg-deb -c kerato_*.deb", tmp_path), sh("dpkg-deb -f kerato_*.deb Depends", tmp_path)
    assert all(
        name in files
        for name in ("./usr/bin/keratod", "system/keratod.service", "kerato/kerato.h", "libkerato.so.0")
    )
    assert all(
        name in needs
        for name in ("libmicrohttpd", "libcholmod", "libnetcdf", "libnlopt", "libgeos", "fonts-dejavu-core")
    )


def test_the_solver_loads_no_library_of_the_tools(prefix):
    assert not re.search(
        "nlopt|geos|cairo|png|tiff|netcdf|zip", sh("readelf -d bin/kerato | grep NEEDED", prefix)
    )
