import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from sklearn.cluster import KMeans
from sklearn.decomposition import PCA
from sklearn.metrics import roc_auc_score
from sklearn.preprocessing import StandardScaler
from statsmodels.stats.outliers_influence import variance_inflation_factor

from lgd_xl import InputError, default_flag, default_rates, risk_groups_assign, risk_groups_fit
from lgd_xl.models.risk_groups.fit import merge_alike
from tests.risk_group_books import TRAITS, planted_panel

PANEL = planted_panel()


@pytest.fixture(scope="module")
def model():
    return risk_groups_fit(PANEL)


@pytest.fixture(scope="module")
def known():
    rows = PANEL.assign(flag=default_flag(PANEL)["default"]).dropna()
    return rows, StandardScaler().fit_transform(rows[TRAITS])


def section(model, name):
    rows = model[model.section == name]
    return rows.pivot(index="name", columns="item", values="value").loc[rows.name.unique()]


def test_planted_groups_are_recovered_and_carry_over_to_another_bank(model):
    for panel in PANEL, planted_panel(500, seed=2):
        assert (risk_groups_assign(model, panel).group == panel.group).mean() > 0.999
    assert section(model, "cluster").group.tolist() == [1, 2, 2, 3]
    groups = section(model, "group")
    planted = 1 - (1 - np.array([0.005, 0.025, 0.08])) ** 4
    error = np.sqrt(planted * (1 - planted) / [1000, 2000, 1000])
    assert (abs(groups.default_rate - planted) < 3 * error).all()


def test_a_sample_finds_the_groups_and_rates_still_use_every_row(model):
    sampled = risk_groups_fit(PANEL, sample=3000)
    assert section(sampled, "statistic").loc["sample_rows"].item() == 3000
    pd.testing.assert_frame_equal(section(sampled, "group"), section(model, "group"))
    shuffled = PANEL.sample(frac=1, random_state=0)
    np.testing.assert_allclose(risk_groups_fit(shuffled, sample=3000).value, sampled.value)


def test_rates_by_model_are_rates_by_its_groups(model):
    assigned = PANEL.assign(group=risk_groups_assign(model, PANEL).group)
    pd.testing.assert_frame_equal(
        default_rates(PANEL, model=model), default_rates(assigned, "group")
    )


def test_the_screen_agrees_with_statsmodels_and_scikit_learn(model, known):
    rows, x = known

    def logit(columns):
        clusters = {"groups": rows.loan_id, "use_correction": False}
        return sm.Logit(rows.flag.to_numpy(), sm.add_constant(columns)).fit(
            disp=0, cov_type="cluster", cov_kwds=clusters
        )

    joint, ours = logit(x), section(model, "logit")
    np.testing.assert_allclose(ours.coefficient, joint.params[1:], rtol=1e-6)
    np.testing.assert_allclose(ours.se, joint.bse[1:], rtol=1e-6)
    np.testing.assert_allclose(ours.vif, [variance_inflation_factor(x, n) for n in range(4)])
    auc = section(model, "statistic").loc["auc"].item()
    assert auc == pytest.approx(roc_auc_score(rows.flag, joint.predict()))
    for n, found in enumerate(section(model, "screening").itertuples()):
        alone = logit(x[:, n])
        assert np.log(found.p) == pytest.approx(np.log(alone.pvalues[1]), rel=1e-6)
        assert found.auc == pytest.approx(roc_auc_score(rows.flag, alone.predict()))


def test_components_and_centres_agree_with_scikit_learn(model, known):
    pca = PCA(4).fit(known[1])
    loadings = section(model, "loading").to_numpy()
    np.testing.assert_allclose(abs(pca.components_ @ loadings), np.eye(4), atol=1e-9)
    shares = section(model, "component").variance_share
    np.testing.assert_allclose(shares, pca.explained_variance_ratio_)
    theirs = KMeans(4, n_init=10, random_state=7).fit(known[1] @ loadings).cluster_centers_
    ours = section(model, "centre").to_numpy()
    np.testing.assert_allclose(sorted(ours.tolist()), sorted(theirs.tolist()), atol=1e-9)


def test_noise_and_constants_are_dropped_and_twins_are_marked():
    noise = np.random.default_rng(0).normal(size=len(PANEL))
    model = risk_groups_fit(PANEL.assign(noise=noise, one=1, empty=np.nan, twin=2 * PANEL.ltv))
    assert section(model, "screening").kept.tolist() == [1, 1, 1, 1, 0, 0, 0, 1]
    assert section(model, "logit").collinear.dropna().index.tolist() == ["ltv", "twin"]


@pytest.mark.parametrize(
    ("rates", "within", "groups"),
    [
        ([1, 4, 4.5, 9], 0.2, [0, 1, 1, 2]),
        ([7, 8.5, 10], 0.2, [0, 1, 1]),  # Merged, the last two are at 9.25, too far from 7.
        ([0, 0, 3], 0.2, [0, 0, 1]),
        ([2, 2, 3], 0, [0, 1, 2]),
    ],
)
def test_merging(rates, within, groups):
    assert merge_alike(np.array(rates) / 100, np.ones(len(rates)), within).tolist() == groups


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({"dpd": 0}, {}, "both defaults and survivors"),
        ({"ltv": 0.5}, {"predictors": "ltv"}, "No predictor"),
        ({}, {"predictors": "ltv, ptii"}, "did you mean pti"),
        ({}, {"clusters": 2.5}, "whole number"),
    ],
)
def test_refusals(changes, options, words):
    with pytest.raises(InputError, match=words):
        risk_groups_fit(PANEL.assign(**changes), **options)
