"""This module searches for values that the scatter of their own run cannot explain.

A run is a sum of free terms (zeros, the sensitivity), small effects (rotation, hysteresis, ...) and noise.
Nobody knows beforehand how large the effects and the noise are, so the run's probability is summed over
all plausible sizes. A slip is a value without which the rest of the run is far more probable.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import log, pi
from typing import NamedTuple

import numpy as np

from forcemath.schema import Array

# Sizes are standard deviations, as shares of the top deflection.
LEAST_NOISE, MOST_NOISE = 3e-5, 0.01
LEAST_EFFECT, MOST_EFFECT = 2e-4, 0.08
EFFECT_OVER_NOISE = 3.0 ** np.arange(7)[:, None]
# The effects are mostly some ten times the noise, give or take this factor.
USUAL_RATIO, RATIO_SPREAD = 10, 4
# A display that flickers by ±r scatters by r/√3.
NOISE_OF_RESOLUTION = 0.6

# Above this size, a slip is as likely in one decade as in the next.
SMALL_SLIP = 0.003
# The odds of a slip in a run, for each factor e of its size. They set the rate of false alarms.
SLIP_ODDS, FURTHER_ODDS = 0.15, 0.04
# A slip must be this much likelier than all other explanations together,
CLEAR_ODDS = 3
# and large, because real scatter has longer tails than the normal one: as a share of the top deflection,
LEAST_SLIP = 1e-4
# and in standard deviations, of which a run with more values has the chance to show more.
VALUES, LEAST_DEVIATIONS = (12, 48), (5.5, 8)
MOST_SLIPS = 12
# The odds of a slip in a value that should only be blamed on strong evidence.
UNLIKELY = 0.01


@dataclass(frozen=True)
class Model:
    """A model describes a sound run. Each array has one entry, or one row, for each value."""

    values: Array
    resolution: Array
    free: Array
    effects: Array
    """Each column is one effect, scaled to its usual size beside the others."""
    noises: Sequence[Array]
    """The ways in which the noise may vary from value to value."""
    groups: Array
    """Each column is a shift of several values that one cause could give, such as a faulty weight."""
    odds: Array
    """How prone to a slip each value is, where an ordinary reading has 1."""


class Slip(NamedTuple):
    """A slip names a value's index, how far it is off and the u of that, in the unit of the values."""

    place: int
    size: float
    uncertainty: float


class Candidates(NamedTuple):
    """Candidates hold the odds and size of a slip at each place: first the values, then the groups."""

    log_odds: Array
    sizes: Array
    uncertainties: Array


def find_slips(model: Model) -> list[Slip]:
    """Return the values that have clearly slipped. A group that is off as a whole is no slip."""
    # Two slips hide each other, so the search looks one step beyond the best explanation so far.
    taken: list[int] = []
    totals = [0.0]
    while len(taken) < min(MOST_SLIPS, int(np.argmax(totals)) + 2) and np.isfinite(totals[-1]):
        log_odds = _candidates(model, taken).log_odds
        taken.append(int(log_odds.argmax()))
        totals.append(totals[-1] + log_odds.max())
    del taken[int(np.argmax(totals)) :]

    slips, deviations = [], np.interp(len(model.values), VALUES, LEAST_DEVIATIONS)
    for place in taken:
        others = [other for other in taken if other != place]
        log_odds, sizes, uncertainties = _candidates(model, others)
        rivals = np.logaddexp.reduce(np.delete(log_odds, place), initial=0.0)
        is_large = abs(sizes[place]) > max(LEAST_SLIP, deviations * uncertainties[place])
        if place < len(model.values) and is_large and log_odds[place] > rivals + log(CLEAR_ODDS):
            slips.append(Slip(place, float(sizes[place]), float(uncertainties[place])))
    return slips


@np.errstate(all="ignore")  # Absurd readings overflow, and then nothing is clear.
def _candidates(model: Model, taken: list[int]) -> Candidates:
    """Weigh one more slip at each place, given those at the places `taken`."""
    count = len(model.values)
    shifts = [np.arange(count) == at if at < count else model.groups[:, at - count] for at in taken]
    free = np.column_stack([model.free, *shifts])
    fits = [_leave_each_out(model, free, noise) for noise in model.noises]
    whole, without, sizes, variances = (np.vstack(part) for part in zip(*fits, strict=True))
    total = np.logaddexp.reduce(without, axis=0)
    weights = np.exp(without - np.nan_to_num(total))
    size = (weights * sizes).sum(axis=0)
    density = (size**2 + LEAST_NOISE**2) / (np.abs(size) + SMALL_SLIP) ** 3
    odds = np.append(model.odds, np.ones(model.groups.shape[1]))
    prior = (FURTHER_ODDS if taken else SLIP_ODDS) * odds / count * density
    log_odds = total - np.logaddexp.reduce(whole, axis=0) + np.log(prior)
    # A group with one value left says no more than that value.
    members = np.delete(model.groups, [at for at in taken if at < count], axis=0)
    log_odds[count:][np.count_nonzero(members, axis=0) < 2] = -np.inf
    return Candidates(log_odds, size, np.sqrt((weights * variances).sum(axis=0)))


def _leave_each_out(model: Model, free: Array, noise: Array) -> tuple[Array, Array, Array, Array]:
    """Fit the run by restricted maximum likelihood, and leave out each place in closed form.

    Return the log-likelihood of the whole run, that without each place, and each place's deviation from
    the rest with its variance. Each has one row for each ratio of effects to noise.

    For 66 readings a round of the search takes about 1 ms this way, and 57 ms with a fit for each place.
    """

    def at_places(columns: Array) -> Array:
        """Return weighted columns with a row for each value, followed by a row for each group."""
        weighted = columns / noise[:, None]
        return np.vstack([weighted, model.groups.T @ weighted])

    basis, triangle = np.linalg.qr(free / noise[:, None])
    both = np.column_stack([model.values, model.effects]) / noise[:, None]
    both -= basis @ (basis.T @ both)
    rest, effects = both[:, :1], both[:, 1:]
    strengths, directions = np.linalg.eigh(effects.T @ effects)
    effects = effects @ directions
    shrinkage = 1 / (strengths + EFFECT_OVER_NOISE**-2)
    along = rest.T @ effects

    squares = (rest**2).sum() - shrinkage @ along.T**2
    reach = at_places(effects).T
    residuals = at_places(rest).T - (shrinkage * along) @ reach
    own = np.concatenate([noise**-2, noise**-2 @ model.groups**2])
    unfitted = own - (at_places(basis) ** 2).sum(axis=1)
    # A place that the free terms alone can fit has no witness.
    is_judged = unfitted > 1e-9 * own
    precision = np.where(is_judged, unfitted - shrinkage @ reach**2, 1.0)

    least = max(LEAST_NOISE, NOISE_OF_RESOLUTION * (model.resolution / noise).max())
    lowest = np.maximum(least, LEAST_EFFECT / EFFECT_OVER_NOISE)
    highest = np.minimum(MOST_NOISE, MOST_EFFECT / EFFECT_OVER_NOISE)
    volume = np.log(noise).sum() + np.log(np.abs(triangle.diagonal())).sum()
    volume += np.log1p(strengths * EFFECT_OVER_NOISE**2).sum(axis=1, keepdims=True) / 2
    volume += (np.log(EFFECT_OVER_NOISE / USUAL_RATIO) / log(RATIO_SPREAD)) ** 2 / 2
    volume[1:][lowest[1:] > highest[1:]] = np.inf

    def likelihood(squares: Array, freedom: int) -> tuple[Array, Array]:
        """Return the log-likelihood of a sum of squares, and the noise variance that it assumes."""
        variance = np.maximum(lowest**2, np.minimum(squares / max(freedom, 1), highest**2))
        return -volume - (freedom * np.log(2 * pi * variance) + squares / variance) / 2, variance

    freedom = len(noise) - free.shape[1]
    without, variance = likelihood(squares - residuals**2 / precision, freedom - 1)
    without = np.where(is_judged, without - np.log(precision) / 2, -np.inf)
    return likelihood(squares, freedom)[0], without, residuals / precision, variance / precision


def columns_by(labels: Sequence[object], *shapes: Array) -> Array:
    """Give each shape one column for each label, which is 0 at the values with another label."""
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    members = np.eye(len(numbers))[[numbers[label] for label in labels]]
    return np.hstack([members * shape[:, None] for shape in shapes])


def bends(share: Array) -> tuple[Array, Array, Array]:
    """Return curves of degree 2, 3 and 4 that are 0 without force and at the top step, and at most 1."""
    bow, centred = 4 * share * (1 - share), 2 * share - 1
    return bow, 2.6 * bow * centred, bow * (5 * centred**2 - 1)
