"""What the traction would do to a gel on glass."""
import numpy as np
import pytest
import xarray

from support.runs import kerato

LENGTH, TRACTION, YOUNG = 4, 20, 10


def on_gel(spec, thickness, nu):
    gel = {"young_kpa": YOUNG, "thickness_um": thickness, "nu": nu}
    return {**spec, "units": {"micrometres": LENGTH, "traction_pa": TRACTION, "gel": gel}}


def fields_of(run, t, *options):
    done = kerato("export", run.folder, "fields.nc", "-o", run.folder / "f.nc", f"times={t}", *options)
    assert done.returncode == 0, done.stderr
    return xarray.load_dataset(run.folder / "f.nc").isel(time=0)


@pytest.mark.parametrize("nu", [0.3, 0.5])
def test_a_disc_on_a_thick_gel_has_the_exact_displacement_and_energy(solve, nu):
    run = solve(on_gel({"cell": {"shape": "disc", "radius": 3}, "time": {"end": 0.01}}, 1e4, nu))
    fields = fields_of(run, 0, "spacing=0.05", "margin=0.5")
    shear, radius, slope = 1000 * YOUNG / (2 + 2 * nu), 3 * LENGTH, 3 * TRACTION / LENGTH
    assert fields["strain_energy"].units == "fJ" and fields["displacement_x"].units == "um"
    assert fields["strain_energy"] == pytest.approx(
        4e-3 * (1 - nu) * slope**2 * radius**5 / (15 * shear), rel=0.005
    )
    inward = -fields["displacement_x"].interp(x=radius, y=0)
    assert inward == pytest.approx(2 * (1 - nu) * slope * radius**2 / (3 * np.pi * shear), rel=0.01)


@pytest.mark.parametrize("thickness, nu", [(0.5, 0.5), (3, 0.45), (12, 0.2)])
def test_a_crawling_cell_on_any_layer_matches_the_fourier_solution(solve, thickness, nu):
    run = solve(on_gel({"preset": "crescent", "cell": {"angle": 25}, "time": {"end": 6}}, thickness, nu))
    fields = fields_of(run, 6, "spacing=0.03", "margin=1")
    size, step = 2048, float(fields["x"][1] - fields["x"][0])
    waves = 2 * np.pi * np.array(np.meshgrid(*[np.fft.fftfreq(size, step)] * 2)) + 1e-9
    k = np.hypot(*waves)
    s = np.minimum(k * thickness, 40)
    across = np.tanh(s) / k
    along = (
        (1 - nu)
        / k
        * ((3 - 4 * nu) * np.sinh(s) * np.cosh(s) + s)
        / ((3 - 4 * nu) * np.cosh(s) ** 2 + (1 - 2 * nu) ** 2 + s**2)
    )
    traction = np.array([fields["traction_x"], fields["traction_y"]], dtype=float)
    spectrum = np.fft.fft2(traction, (size, size))
    answer = across * spectrum + (along - across) * waves * (waves * spectrum).sum(axis=0) / k**2
    wanted = (
        np.fft.ifft2(answer).real[:, : traction.shape[1], : traction.shape[2]] * (2 + 2 * nu) / (1000 * YOUNG)
    )
    found = np.array([fields["displacement_x"], fields["displacement_y"]])
    assert np.linalg.norm(found - wanted) < 0.015 * np.linalg.norm(wanted)
    assert fields["strain_energy"] == pytest.approx(5e-4 * (traction * wanted).sum() * step**2, rel=0.015)


def test_a_gel_moves_no_cell_and_is_named_in_the_picture(solve):
    spec = {"time": {"end": 1}}
    run = solve(on_gel(spec, 100, 0.5))
    assert np.array_equal(run.path, solve(spec).path)
    assert (
        kerato("render", run.folder, "latest", "-o", run.folder / "u.svg", "layers=displacement").returncode
        == 0
    )
    assert "gel's energy" in (run.folder / "u.svg").read_text()


def test_a_film_that_is_not_thin_gets_a_warning():
    film = {"micrometres": 4, "traction_pa": 20, "young_kpa": 10}
    assert "units.gel" in kerato("validate", "-", spec={"units": {**film, "thickness_um": 100}}).stderr
    assert "thin film" not in kerato("validate", "-", spec={"units": {**film, "thickness_um": 1}}).stderr
    assert kerato("validate", "-", spec={"units": {**film, "gel": {}}}).returncode == 2
