"""What a schedule does to an organ."""

from dataclasses import dataclass

from exactfrac.exact.algebraic import Number
from exactfrac.model import Organ
from exactfrac.model.values import Ratio, reciprocal


@dataclass(frozen=True)
class Exposure:
    """The BED that this course gives an organ, and the BED `limit` that it may.

    For a range of α/β all are stated at the tighter end, which is `alpha_beta`.
    """

    organ: Organ
    alpha_beta: Ratio
    bed: Number
    limit: Number
    margin: Number

    @property
    def name(self) -> str:
        return self.organ.name

    @property
    def eqd2(self) -> Number:
        return eqd2(self.bed, self.alpha_beta)

    @property
    def binding(self) -> bool:
        """Whether it is exactly at its limit."""
        return not self.margin and bool(self.organ.sparing)


def eqd2(bed: Number, alpha_beta: Ratio) -> Number:
    """The total dose, in fractions of 2 Gy, that has this BED."""
    return bed / (1 + 2 * reciprocal(alpha_beta))


def exposure(organ: Organ, x: Number, y: Number) -> Exposure:
    ends = []
    for alpha_beta in organ.ratios:
        bed, limit = organ.received(x, y, alpha_beta), organ.allowed(alpha_beta)
        ends.append(Exposure(organ, alpha_beta, bed, limit, limit - bed))
    return min(ends, key=lambda end: end.margin)
