import itertools

import numpy as np
import pandas as pd
import pytest

import designspace as ds
from benchmarks.warm_start import evaluations_needed


def test_a_grid_has_every_combination_with_the_ends(quarter_circle):
    every = ds.sweep(quarter_circle, method="grid", points=3).evaluations
    pairs = list(zip(every["x"], every["y"], strict=True))
    assert pairs == list(itertools.product([0, 0.5, 1], repeat=2))


@pytest.mark.parametrize("method", ["lhs", "sobol"])
def test_a_sample_has_one_design_in_every_stratum(method, quarter_circle):
    every = ds.sweep(quarter_circle, method=method, samples=64).evaluations
    for name in "xy":
        assert sorted((64 * every[name]).astype(int)) == list(range(64))


def test_a_huge_grid_is_refused_before_it_is_made(quarter_circle):
    with pytest.raises(ds.InputError, match="grid points, and the limit"):
        ds.sweep(quarter_circle, points=1_000_000)


def test_a_warm_start_begins_with_the_earlier_front(quarter_circle, tmp_path):
    earlier = ds.run(quarter_circle, evaluations=500, out=tmp_path)
    changed = quarter_circle.updated({"constraints.radius.max": 1.1})
    for source in (earlier, tmp_path, tmp_path / "front.csv"):
        first = ds.run(changed, evaluations=200, start_from=source).evaluations[:10]
        assert np.isclose(first["x"].to_numpy()[:, None], earlier.front["x"]).any(axis=1).all()


def test_a_warm_start_halves_the_evaluations_though_no_old_design_is_feasible(crane_pin):
    earlier, lighter = ds.run(crane_pin, seed=100), crane_pin.updated(load="9 t")
    shares = []
    for seed in (1, 2, 3):
        cold, warm = (ds.run(lighter, seed=seed, start_from=old) for old in (None, earlier))
        assert not warm.evaluations["feasible"][:150].any()
        shares.append(evaluations_needed(warm, cold) / evaluations_needed(cold, cold))
    assert np.median(shares) <= 0.5


def test_seeds_out_of_bounds_or_incomplete_are_used_with_a_warning(quarter_circle):
    with pytest.warns(ds.DesignWarning, match="lacks y.*x is blank or out of range in 1"):
        run = ds.run(quarter_circle, evaluations=50, start_from=pd.DataFrame({"X": [0.25, 7]}))
    assert run.evaluations["x"][:2].tolist() == [0.25, 1]


def test_a_shortlist_is_even_and_keeps_the_ends(quarter_circle):
    run = ds.run(quarter_circle, evaluations=3000)
    short = run.shortlist(20)
    steps = np.abs(np.diff(np.arctan2(short["g"], short["f"])))
    assert len(short) == 20 < len(run.front)
    assert short[["f", "g"]].max().equals(run.front[["f", "g"]].max())
    assert steps.max() < 2.5 * steps.min()


def test_a_time_limit_stops_the_search_and_keeps_the_front(quarter_circle):
    run = ds.run(quarter_circle, evaluations=20_000_000, time_limit="1 ms")
    assert run.finished
    assert 0 < run.evaluation_count < 20_000_000
