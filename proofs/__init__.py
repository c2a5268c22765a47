"""Machine-checked proofs, for every N, of the lemmas that exactfrac rests on."""
