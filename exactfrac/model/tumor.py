"""The tumour: the objective (1), and regrowth."""

import math
from dataclasses import dataclass

from exactfrac.errors import InputError
from exactfrac.exact.algebraic import Algebraic, Number
from exactfrac.exact.grammar import NumberLike
from exactfrac.exact.radicals import ONE
from exactfrac.model.values import RANGES, Frozen, Ratio, amount, ratio, reciprocal


@dataclass(frozen=True, init=False)
class Tumor(Frozen):
    """Give `alpha_beta` in Gy, or `beta` with `alpha`. The fields hold what was given.

    Without `alpha` there is a BED but no effect. Regrowth needs `alpha` and `doubling_days`,
    and starts after `lag_days`.

    >>> Tumor(alpha=0.3, beta=0.03).ratio
    Fraction(10, 1)
    """

    alpha_beta: Ratio | None = None
    alpha: Number | None = None
    beta: Number | None = None
    doubling_days: Number | None = None
    lag_days: Number | None = None

    def __init__(
        self,
        *,
        alpha_beta: NumberLike | None = None,
        alpha: NumberLike | None = None,
        beta: NumberLike | None = None,
        doubling_days: NumberLike | None = None,
        lag_days: NumberLike | None = None,
    ) -> None:
        fields = self.__dict__
        if alpha is not None:
            fields["alpha"] = amount("alpha", alpha)
        if beta is None:
            if isinstance(alpha_beta, RANGES):
                raise InputError(
                    "alpha_beta must be one number: only an organ's may be a range", "alpha_beta"
                )
            fields["alpha_beta"] = ratio(alpha_beta)
        elif alpha_beta is not None:
            raise InputError("give alpha_beta or beta, not both", "beta")
        elif alpha is None:
            raise InputError("beta needs alpha; add alpha, or give alpha_beta instead", "alpha")
        else:
            fields["beta"] = amount("beta", beta, zero=True)
        if doubling_days is not None:
            if alpha is None:
                raise InputError("doubling_days needs alpha; add it", "alpha")
            fields["doubling_days"] = amount("doubling_days", doubling_days)
        if lag_days is not None:
            if doubling_days is None:
                raise InputError("lag_days needs doubling_days; add it", "doubling_days")
            fields["lag_days"] = amount("lag_days", lag_days, zero=True)
        if Algebraic in map(type, fields.values()):
            fields["_irrational"] = True

    @property
    def ratio(self) -> Ratio:
        """α/β, however it was given; math.inf when β = 0."""
        if self.alpha_beta is not None:
            return self.alpha_beta
        assert self.alpha is not None
        return self.alpha / self.beta if self.beta else math.inf

    @property
    def rho(self) -> Number:
        """β/α."""
        return reciprocal(self.ratio)

    @property
    def _coefficients(self) -> tuple[Number, Number]:
        """(α, β) of the objective (1). Without `alpha` it is the BED, for which α = 1."""
        alpha = self.alpha or ONE
        return alpha, alpha * self.rho

    def bed(self, x: Number, y: Number) -> Number:
        """The BED of doses with sum x and sum of squares y."""
        return x + self.rho * y
