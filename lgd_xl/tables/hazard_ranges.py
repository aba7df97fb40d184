"""The values that a hazard model was fitted on, stored to catch a slip of unit in scoring."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from lgd_xl.models.arrays import Floats
from lgd_xl.models.errors import InputError, RangeError
from lgd_xl.models.names import name_key
from lgd_xl.models.regression.design import Predictor
from lgd_xl.models.regression.model import Model
from lgd_xl.models.runs import Flags

_SETTING = "range of {}"
_NUMBER = r"\s*(-?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)\s*"
_TIMES_LARGER = 10
_SEVERE_RATE = 0.3  # A rate that lay near 0 can rise far more than tenfold in a real stress.
_LARGEST_PERCENT = 1000
_TIMES_CHANGED = 20


def range_settings(terms: Iterable[Predictor]) -> dict[str, str]:
    """Settings are matched loosely, so terms whose names differ in punctuation share one."""
    alike: dict[str, list[Predictor]] = {}
    for term in terms:
        if not term.levels:
            alike.setdefault(name_key(term.name), []).append(term)
    settings = {}
    for group in alike.values():
        low, high = min(t.values.min() for t in group), max(t.values.max() for t in group)
        settings[_SETTING.format(group[0].name)] = f"{low:.4g} to {high:.4g}"
    return settings


@dataclass(frozen=True)
class FittedRange:
    name: str
    low: float
    high: float

    def too_large(self, values: Floats) -> Flags:
        size = max(abs(self.low), abs(self.high))
        return np.abs(values) > max(_TIMES_LARGER * size, _SEVERE_RATE)

    def like_fractions(self, values: Floats) -> Flags:
        """Far below a range that may be in percent, and about inside it as a percentage."""
        in_percent = self.low >= 1 and self.high <= _LARGEST_PERCENT
        fits = (values >= self.low / 200) & (values <= self.high * 0.015)
        return fits & (values < self.low / 4) & in_percent

    def too_changed(self, ratios: Floats) -> Flags:
        """For a change since origination; `ratios` are levels over their bases."""
        least, most = (1 + self.low) / _TIMES_CHANGED, (1 + self.high) * _TIMES_CHANGED
        return (ratios < least) | (ratios > most)

    def refusal(
        self, place: str, value: float, remedy: str = "write it in the same unit (80% is 0.8 or 80)"
    ) -> RangeError:
        return RangeError(
            f"{place} is {value:g}, but the model was fitted on {self.low:g} to {self.high:g}; "
            f'{remedy}, or widen the model\'s "{_SETTING.format(self.name)}" if you mean it.'
        )


def fitted_range(model: Model, name: str) -> FittedRange | None:
    """None for a model that stores no range, as one that was typed."""
    setting = _SETTING.format(name)
    if not (text := model.settings.get(name_key(setting))):
        return None
    if match := re.fullmatch(f"{_NUMBER}to{_NUMBER}", text, re.IGNORECASE):
        low, high = sorted(float(end.replace(",", ".")) for end in match.groups())
        return FittedRange(name, low, high)
    raise InputError(f'The setting "{setting}" of model is not like "0.3 to 1.2"; correct it.')
