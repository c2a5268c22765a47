"""Readers: bytes → text → Problem, for problem files, tables and dose-volume histograms."""
