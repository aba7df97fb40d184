"""The distribution of a portfolio's loss."""

from lgd_xl.models.losses.distribution import loss_distribution
from lgd_xl.models.losses.result import LossDistribution

__all__ = ["LossDistribution", "loss_distribution"]
