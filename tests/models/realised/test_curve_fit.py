import numpy as np
import pytest
import statsmodels.api as sm
from scipy.optimize import curve_fit

from lgd_xl import FitError, lgd_curve
from lgd_xl.models.realised.fit import fit_curve
from tests.support import public_file
from tools import validate

LTV = np.linspace(0.1, 1.6, 400)
NOISE = np.random.default_rng(1).normal(0, 0.1, 400)


def estimates(fit, suffix=""):
    return [getattr(fit, name + suffix) for name in ("mu", "sigma", "cure", "total")]


@pytest.mark.parametrize(
    "truth", [(0, 0.25, 0.3, 0.1), (0.6, 0.1, 0, 0), (-0.5, 0.7, 0.6, 0.2), (0.3, 0.05, 0.1, 0)]
)
def test_known_parameters_are_recovered(truth):
    fit = fit_curve(LTV, lgd_curve(LTV, *truth, k=0.2), k=0.2)
    assert estimates(fit) == pytest.approx(truth, abs=1e-4)


def test_noisy_losses_agree_with_scipy_and_statsmodels_robust_errors():
    truth = (0, 0.3, 0.2, 0.1)
    lost = lgd_curve(LTV, *truth) + NOISE
    assert lost.min() < 0
    fit = fit_curve(LTV, lost)
    best, _ = curve_fit(lgd_curve, LTV, lost, truth, ftol=1e-13)
    assert estimates(fit) == pytest.approx(best, abs=1e-5)
    fitted = lgd_curve(LTV, *best)
    slopes = [(lgd_curve(LTV, *best + step) - fitted) / 1e-7 for step in 1e-7 * np.eye(4)]
    linear = sm.OLS(lost - fitted, np.transpose(slopes)).fit(cov_type="HC1")
    assert estimates(fit, "_se") == pytest.approx(linear.bse, rel=1e-3)
    assert fit.rmse == pytest.approx(np.sqrt(linear.ssr / 400))


@pytest.mark.parametrize(
    ("ltv", "lost"),
    [
        (LTV, 0.3 + NOISE),
        (LTV, 1 - LTV / 2),
        (LTV, np.zeros(400)),
        (np.resize([0.5, 0.8, 1], 400), NOISE),
        (LTV[:9], LTV[:9]),
        (LTV + 2, lgd_curve(LTV + 2, 0, 0.1, 0.2, 0.1)),
    ],
    ids=["flat", "falling", "constant", "three LTVs", "few", "all under water"],
)
def test_losses_that_fix_no_curve_are_refused(ltv, lost):
    with pytest.raises(FitError):
        fit_curve(ltv, lost)


def test_it_beats_statsmodels_fractional_logit_out_of_sample():
    r2 = validate.ten_fold_r2(*validate.read_losses(public_file("lgd.csv").parent))
    assert round(r2["Fractional logit"], 3) == 0.191
    assert r2["LGD_CURVE_FIT"] > r2["Fractional logit"]
