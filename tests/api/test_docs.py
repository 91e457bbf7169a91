"""The manual against the product."""
import json
import re
import shutil
import subprocess

import pandas
from PIL import Image

from support.daemon import QUICK_FIT
from support.runs import KERATO, ROOT, kerato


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


def test_the_worked_study_runs_as_typed(tmp_path):
    script = "\n".join(re.findall(r"```sh\n(.*?)```", (ROOT / "docs/worked-study.md").read_text(), re.S))
    shutil.copy(ROOT / "docs/pictures/mask.png", tmp_path)
    subprocess.run(["sh", "-ec", f'PATH="{KERATO.parent}:$PATH"\n{script}'], cwd=tmp_path, check=True)
    assert json.loads((tmp_path / "fitted/fit.json").read_text())["cells"][0]["verdict"] == "good"
    for sweep, stated in (("drug", [0.04, 0.09, 0.15]), ("drug-larger", [0.06, 0.10, 0.15])):
        speeds = pandas.read_csv(tmp_path / sweep / "results.csv")["speed_um_per_s"][[0, 1, 4]]
        assert abs(speeds - stated).max() < 0.01
    assert json.loads((tmp_path / "checked/check.json").read_text())["verdict"] == "holds"
    assert Image.open(tmp_path / "prediction.png").width == 800
    assert Image.open(tmp_path / "movie.gif").n_frames > 30


def test_the_gallery_shows_every_preset():
    presets = [line.split()[0] for line in kerato("presets").stdout.splitlines()]
    assert list(json.loads((ROOT / "web/gallery.json").read_text())) == presets


def blocks(page, language):
    return "\n".join(re.findall(rf"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S))


def test_the_api_pages_commands_work_as_typed(daemon, tmp_path):
    script = blocks("api.md", "sh").replace("localhost:8080", daemon.url).replace("curl -s", "curl -sf")
    script = script.replace("fits?", f"fits?{QUICK_FIT}&")  # the notebook's test has a whole fit
    shutil.copy(ROOT / "docs/pictures/mask.png", tmp_path)
    shown = subprocess.check_output(["sh", "-ec", f"export no_proxy='*'\n{script}"], cwd=tmp_path, text=True)
    assert "\nControl\n" in shown and (tmp_path / "overlay.png").exists() and len(daemon.ids()) == 2


def test_the_notebook_runs_as_typed_with_a_token(idle, tmp_path, monkeypatch):
    monkeypatch.setenv("KERATO_TOKEN", idle.add_user("ada"))
    monkeypatch.setenv("no_proxy", "*")
    monkeypatch.setenv("PATH", str(KERATO.parent), prepend=":")
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROOT / "docs/pictures/mask.png", tmp_path)
    code = blocks("notebook.md", "python").replace("http://localhost:8080", idle.start(workers=2).url)
    made = {}
    exec(code, made)
    assert made["run"].in_units().track["t_s"].iloc[-1] == 150 and list(made["pressure"]["time"]) == [50, 150]
    assert made["best"].success and made["best"].cost < 1e-10 and made["best"].nfev > 1
    assert len(made["branch"].points) > 0 and list(made["compared"].groups["cells"]) == [30, 30]
    assert (tmp_path / "figure.pdf").read_bytes().startswith(b"%PDF") and "tanh(z / s)" in made[
        "cells"
    ].methods()
    assert made["fitted"].summary["regime"] == "steady"


def test_the_study_of_a_population_runs_as_typed(tmp_path):
    shutil.copy(ROOT / "docs/pictures/field-tracks.csv", tmp_path)
    script = f'PATH="{KERATO.parent}:$PATH"\n{blocks("populations.md", "sh")}'
    subprocess.run(["sh", "-ec", script], cwd=tmp_path, check=True)
    for folder, measure in (("by-noise", "straightness"), ("by-field", "directedness")):
        rows = pandas.read_csv(tmp_path / folder / "differences.csv").query(f"measure == '{measure}'")[-3:]
        assert rows["difference"].abs().argmin() == 1
    curves = pandas.read_csv(tmp_path / "compared/directedness.csv").pivot(
        index="t", columns="group", values="mean"
    )
    for group in ("field", "E = 0.045"):
        assert curves[group][990] > 0.6 and curves[group][1770] < -0.2
    assert abs(curves["field"] - curves["E = 0.045"]).loc[600:].max() < 0.3
