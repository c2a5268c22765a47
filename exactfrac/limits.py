"""How large an input may be. Each limit is checked before the work that it guards."""

MAX_DIGITS = 400  # in a numerator or a denominator
MAX_EXPONENT = 400
MAX_NESTING = 30  # brackets, roots and powers inside one another
MAX_NUMBER_TEXT = 20_000  # characters in one number or course
MAX_DEGREE = 32  # the product of the degrees of the independent roots in a problem
MAX_FRACTIONS = 10**9
MAX_ORGANS = 200_000
MAX_SWEEP_ROWS = 100_000
MAX_FILE_BYTES = 128 * 2**20

TOO_BIG = 10**MAX_DIGITS
