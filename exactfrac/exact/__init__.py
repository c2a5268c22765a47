"""Exact real numbers: arithmetic, roots, reading and printing."""
