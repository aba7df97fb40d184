"""A synthetic panel with planted risk groups."""

import numpy as np
import pandas as pd

# Age, PTI, LTV, term and the quarterly chance of default. The middle two kinds share a risk.
KINDS = np.array(
    [
        [55, 0.15, 0.3, 10, 0.005],
        [30, 0.15, 0.3, 28, 0.025],
        [55, 0.45, 0.9, 10, 0.025],
        [30, 0.45, 0.9, 28, 0.080],
    ]
)
GROUP_OF_KIND = np.array([1, 2, 2, 3])
TRAITS = ["age", "pti", "ltv", "term"]


def planted_panel(loans=4000, quarters=8, seed=1):
    """`group` is the planted group. Nobody leaves, and nobody cures."""
    rng = np.random.default_rng(seed)
    kind = rng.integers(4, size=loans)
    traits = KINDS[kind, :4] + rng.normal(size=(loans, 4)) * [2, 0.025, 0.05, 1.5]
    first_default = rng.geometric(KINDS[kind, 4])
    loan, quarter = np.divmod(np.arange(loans * quarters), quarters)
    labels = np.array([f"{2010 + q // 4}Q{q % 4 + 1}" for q in range(quarters)], dtype=object)
    return pd.DataFrame(
        {
            "loan_id": loan,
            "period": labels[quarter],
            "dpd": np.where(quarter >= first_default[loan], 120, 0),
            "ead": rng.uniform(50, 150, loans)[loan],
            **dict(zip(TRAITS, traits[loan].T, strict=True)),
            "group": GROUP_OF_KIND[kind][loan],
        }
    )
