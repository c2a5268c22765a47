"""Questions that the one solver answers: prices, delivery, sweeps, conditions and exercises."""
