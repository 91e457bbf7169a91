"""The manual against the product."""
import re
import runpy
import subprocess

from support.runs import ROOT


def test_the_spec_page_is_current():
    assert (ROOT / "docs/spec.md").read_text() == runpy.run_path(ROOT / "docs/make/spec_page.py")["text"]()


def test_every_link_leads_somewhere():
    pages = [ROOT / "README.md", *ROOT.glob("docs/*.md")]
    links = [
        page.parent / target for page in pages for target in re.findall(r"\]\(([^)#]+)", page.read_text())
    ]
    assert len(links) > 20 and [link for link in links if not link.exists()] == []


def test_the_readmes_curl_commands_work_as_typed(daemon, tmp_path):
    commands = "\n".join(re.findall(r"^    (curl .*)", (ROOT / "README.md").read_text(), re.M))
    script = commands.replace("localhost:8080", daemon.url)
    reply = subprocess.check_output(["sh", "-ec", f"export no_proxy='*'\n{script}"], cwd=tmp_path, text=True)
    assert '"regime":"steady"' in reply and (tmp_path / "cell.png").read_bytes().startswith(b"\x89PNG")


def test_the_c_example_runs(tmp_path):
    (tmp_path / "example.c").write_text(
        re.search(r"```c\n(.*?)```", (ROOT / "docs/command-line.md").read_text(), re.S)[1]
    )
    build = ROOT / "build"
    subprocess.run(
        ["cc", "example.c", "-I", ROOT / "solver/include", "-L", build, "-lkerato", f"-Wl,-rpath,{build}"],
        cwd=tmp_path,
        check=True,
    )
    subprocess.run(["./a.out"], cwd=tmp_path, check=True)
    assert (tmp_path / "push/summary.json").exists()
