"""The solver: frontier → optimum → schedules and certificate. It knows no files and no floats."""
