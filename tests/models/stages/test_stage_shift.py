import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lgd_xl import ifrs9_stage, stage_project, stage_shift
from lgd_xl.models.errors import InputError
from tests.stage_books import MATRIX, NORMAL, TO, slow_shift
from tests.support import assert_error, column, sheet

chances = st.sampled_from([0.0, 1.0, 1e-300, 1 - 1e-16]) | st.floats(0, 1)
starts = st.floats(0, 1, exclude_min=True, exclude_max=True)
slopes = st.lists(st.just(0.0) | st.floats(-5, 5), min_size=3, max_size=3)


@st.composite
def matrices(draw):
    """Some rows are all zeros: empty stages."""
    rows = np.array([[draw(chances) for _ in range(4)] for _ in range(3)] + [[0, 0, 0, 1]])
    sums = rows.sum(axis=1, keepdims=True)
    return rows / np.where(sums > 0, sums, 1)


def test_stages_change_after_30_and_90_days():
    assert ifrs9_stage([0, 30, 31, 90, 91]).tolist() == ["1a", "1a", "2", "2", "3"]
    assert ifrs9_stage(30, [30, 31, 400, np.nan]).tolist() == ["1a", "1b", "1b", "1a"]
    assert ifrs9_stage(45, 0) == "2"


def test_a_bad_delay_spoils_only_its_own_cell():
    (good,), (bad,) = sheet("IFRS9_STAGE", column(95.0, -1.0))
    assert good == "3"
    assert_error(bad, "#NUM!", "dpd")


def test_chances_follow_the_standard_library():
    rates = [0.001, 0.02, 0.3]
    moved = [NORMAL.inv_cdf(0.1) + NORMAL.inv_cdf(dr) - NORMAL.inv_cdf(0.02) for dr in rates]
    expected = [NORMAL.cdf(z) for z in moved]
    assert stage_shift(0.1, 0.02, rates) == pytest.approx(expected, rel=1e-12)
    assert np.ravel(sheet("STAGE_SHIFT", 0.1, 0.02, column(*rates))) == pytest.approx(expected)


@pytest.mark.parametrize("dr", [0.005, 0.08])
def test_a_matrix_follows_the_paper(dr):
    assert stage_shift(MATRIX, 0.02, dr) == pytest.approx(slow_shift(MATRIX, 0.02, dr), abs=1e-14)
    own = (0.3, 0.1, -1.0)
    assert stage_shift(MATRIX, 0.02, dr, own) == pytest.approx(slow_shift(MATRIX, 0.02, dr, own))


def test_default_keeps_its_chance_when_a_row_overflows():
    unbounded = slow_shift(MATRIX, 0.02, 0.9)
    assert unbounded.min() < 0
    assert stage_shift(MATRIX, 0.02, 0.9)[:, 3] == pytest.approx(unbounded[:, 3])


@given(matrices(), starts, chances, slopes)
def test_any_stress_leaves_a_probability_matrix(matrix, dr_start, dr, slopes):
    result = stage_shift(matrix, dr_start, dr, slopes)
    assert ((result >= 0) & (result <= 1)).all()
    assert result.sum(axis=1) == pytest.approx(1, abs=1e-14)
    assert result[3].tolist() == [0, 0, 0, 1]


@given(matrices(), chances, slopes)
def test_an_unchanged_rate_changes_nothing(matrix, dr, slopes):
    matrix += np.diag(matrix.sum(axis=1) == 0)
    assert stage_shift(matrix, dr, dr, slopes).tolist() == matrix.tolist()


@given(matrices(), starts, chances, chances)
def test_a_higher_rate_never_lowers_default(matrix, dr_start, one, other):
    low, high = (stage_shift(matrix, dr_start, dr)[:, 3] for dr in sorted([one, other]))
    assert (high >= low - 1e-14).all()


@given(
    matrices(),
    starts,
    st.lists(chances, min_size=1, max_size=5),
    st.lists(st.floats(0, 1e12), min_size=4, max_size=4),
)
def test_exposure_is_conserved_and_never_leaves_default(matrix, dr_start, rates, opening):
    path = {"year": range(1, len(rates) + 1), "default_rate": rates}
    result = stage_project(opening, matrix, path, dr_start=dr_start)
    assert result["ead"].tolist() == pytest.approx([sum(opening)] * len(result))
    assert (result.filter(like="ead_") >= 0).all(axis=None)
    assert (np.diff(result["ead_3"]) >= -1e-14 * sum(opening)).all()


def test_projection_multiplies_the_shifted_matrices():
    path = {"year": [1, 2], "default_rate": [0.05, 0.03]}
    first, second = (slow_shift(MATRIX, 0.02, dr) for dr in path["default_rate"])
    opening = np.array([80.0, 10, 6, 4])
    closing = stage_project(opening, MATRIX, path, dr_start=0.02).filter(like="ead_").iloc[-1]
    assert closing.to_numpy() == pytest.approx(opening @ first @ second)
    shown = stage_project(opening, MATRIX, path, "matrices", 0.02)
    assert shown[TO].to_numpy() == pytest.approx(np.vstack([first, second]))


@pytest.mark.parametrize("dr_start", [0, 1])
def test_no_change_is_measured_from_a_certain_rate(dr_start):
    with pytest.raises(InputError, match=r"dr_start is .*no change can be measured"):
        stage_shift(0.1, dr_start, 0.02)
