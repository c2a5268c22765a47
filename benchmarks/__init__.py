"""Benchmarks. They report times and wrong answers; no test depends on them."""
