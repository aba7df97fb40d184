"""The diagnostics and refits of one equation, each with a verdict."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.macro.backtest import Outcome
from lgd_xl.models.macro.fit import Sample, least_squares
from lgd_xl.models.macro.model import Settings
from lgd_xl.models.macro.selection import varies
from lgd_xl.models.runs import Positions

TEST_LEVEL = 0.05
LARGEST_VIF = 5
PASS, WARN, FAIL, UNTESTED = "pass", "warn", "fail", "not tested"
_RATE = "default rate"


class Check(NamedTuple):
    check: str
    term: str
    value: float
    p: float
    verdict: str
    note: str


def _judged(check: str, term: str, value: float, p: float, passed: bool, fault: str) -> Check:
    if not math.isfinite(value):
        return Check(check, term, math.nan, math.nan, UNTESTED, "Too few periods or no variation.")
    return Check(
        check, term, float(value), float(p), PASS if passed else FAIL, "" if passed else fault
    )


def _previous(values: Floats, at: Positions) -> Floats:
    """The value one period earlier; NaN at the start and after a gap."""
    return np.concatenate([[np.nan], np.where(np.diff(at) == 1, values[:-1], np.nan)])


def _dickey_fuller(name: str, values: Floats, at: Positions) -> Check:
    from statsmodels.tsa.adfvalues import mackinnonp

    before = _previous(values, at)
    known = ~np.isnan(before)
    t = least_squares((values - before)[known], before[known]).t[1] if varies(values) else math.nan
    p = mackinnonp(t) if math.isfinite(t) else math.nan
    fault = "The changes may have a unit root, so the fit may be spurious."
    return _judged("dickey_fuller", name, t, p, p < TEST_LEVEL, fault)


def _added_columns(y: Floats, x: Floats, added: Floats) -> tuple[float, float]:
    """The F test that the added columns explain nothing more."""
    from scipy.special import fdtrc

    wide = np.column_stack([x, added])
    before, after = (least_squares(y, each).residuals.var() for each in (x, wide))
    count, freedom = wide.shape[1] - x.shape[1], len(y) - wide.shape[1] - 1
    f = max((before / after - 1) * freedom / count, 0) if after > 0 else math.nan
    return f, fdtrc(count, freedom, f)


def _residual_tests(sample: Sample) -> Iterator[Check]:
    from scipy.special import chdtrc

    y, x = sample.y, sample.x
    residuals = least_squares(y, x).residuals
    results = [(math.nan, math.nan)] * 3
    if residuals.std() > 1e-7 * y.std():
        squares, fitted = residuals**2, y - residuals
        lm = len(y) * (1 - least_squares(squares, x).residuals.var() / squares.var())
        fitted = (fitted - fitted.mean()) / fitted.std()
        results = [
            (lm, chdtrc(x.shape[1], lm)),
            _added_columns(y, x, np.nan_to_num(_previous(residuals, sample.at))),
            _added_columns(y, x, fitted[:, np.newaxis] ** np.arange(2, 5)),
        ]
    faults = {
        "breusch_pagan": "The errors' variance is not constant, so the p values are unreliable.",
        "durbin_alternative": "The errors are autocorrelated, so the p values are unreliable.",
        "reset": "The relation is not linear; try another kind.",
    }
    for (name, fault), (value, p) in zip(faults.items(), results, strict=True):
        yield _judged(name, "", value, p, p >= TEST_LEVEL, fault)


def _inflation(sample: Sample) -> Iterator[Check]:
    correlations = np.atleast_2d(np.corrcoef(sample.x, rowvar=False))
    for term, vif in zip(sample.terms, np.linalg.inv(correlations).diagonal(), strict=True):
        fault = "The other terms nearly repeat this one; lower max_correlation."
        yield _judged("vif", str(term), vif, math.nan, vif <= LARGEST_VIF, fault)


def _beyond_chance(sample: Sample, candidates: int) -> Iterator[Check]:
    """Bonferroni's bound: among many candidates, some look significant by luck."""
    fit = least_squares(sample.y, sample.x)
    for term, t, own in zip(sample.terms, fit.t[1:], fit.p[1:], strict=True):
        p = min(1.0, own * candidates)
        fault = f"Among {candidates} candidates, it may have been selected by chance."
        check = _judged("beyond_chance", str(term), t, p, p < TEST_LEVEL, fault)
        yield check._replace(verdict=WARN) if check.verdict == FAIL else check


def _refits(sample: Sample, significance: float, seed: int) -> Iterator[Check]:
    n = len(sample.y)
    slopes = dict(zip(sample.terms, least_squares(sample.y, sample.x).values[1:], strict=True))
    drawn = np.random.default_rng(seed).permutation(n)[: round(0.75 * n)]
    parts = [
        ("refit_sample", "", sample.rows(drawn)),
        ("refit_first_half", "", sample.rows(np.arange(n // 2))),
        ("refit_second_half", "", sample.rows(np.arange(n // 2, n))),
    ]
    for gone in sample.terms:
        others = [term for term in sample.terms if term != gone]
        parts.append(("refit_without", f" without {gone}", sample.only(others)))
    for name, suffix, part in parts:
        fit = least_squares(part.y, part.x)
        for term, value, p in zip(part.terms, fit.values[1:], fit.p[1:], strict=True):
            same_sign = value * slopes[term] > 0
            check = _judged(name, f"{term}{suffix}", value, p, same_sign, "The sign changes.")
            if check.verdict == PASS and not p < significance:
                check = check._replace(verdict=WARN, note="It is no longer significant.")
            yield check


def _against_no_change(outcomes: list[Outcome]) -> Check:
    if not outcomes:
        return _judged("backtest", "", math.nan, math.nan, False, "")
    *_, actual, forecast, no_change = np.array(outcomes).T
    own, naive = (math.sqrt(np.mean((each - actual) ** 2)) for each in (forecast, no_change))
    ratio = own / naive if naive else math.nan
    check = _judged("backtest", "", ratio, math.nan, ratio < 1 - 1e-9, "")
    note = f"RMSE {own:.3%} against {naive:.3%} for no change, on {len(outcomes)} forecasts."
    return check._replace(note=note)


def run_checks(
    sample: Sample, outcomes: list[Outcome], settings: Settings, seed: int
) -> list[Check]:
    """`sample` holds the selected terms only."""
    fault = "No term was selected, so the forecast is the last rate under every scenario."
    checks = [
        _judged("selection", "", len(sample.terms), math.nan, bool(sample.terms), fault),
        _dickey_fuller(_RATE, sample.y, sample.at),
    ]
    if sample.terms:
        for term, values in zip(sample.terms, sample.x.T, strict=True):
            checks.append(_dickey_fuller(str(term), values, sample.at))
        checks += [*_residual_tests(sample), *_inflation(sample)]
        checks += _beyond_chance(sample, len(settings.candidates))
        checks += _refits(sample, settings.significance, seed)
    return [*checks, _against_no_change(outcomes)]
