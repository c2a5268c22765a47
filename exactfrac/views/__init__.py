"""Views format exact results for a terminal, JSON, a page or a plot. They decide nothing."""
