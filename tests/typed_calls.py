"""What a type checker tells the caller. mypy reads this file."""

from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import ciframe
from ciframe import two_sample

Floats = NDArray[np.float64]
assert_type(ciframe.interval(3, 20).lower, float)
assert_type(ciframe.interval([3, 4], 20).lower, Floats)
assert_type(ciframe.pvalue(3, 20, 0.5), float)
assert_type(ciframe.pvalue(3, 20, [0.5]), Floats)
assert_type(ciframe.evaluate("wald", 5).coverage(0.3), float)
assert_type(ciframe.evaluate("wald", 5).coverage([0.3]), Floats)
assert_type(two_sample.interval(1, 2, 1, 2).upper, float)
assert_type(two_sample.pvalue([1], 2, 1, 2), Floats)
assert_type(two_sample.evaluate("wald", 5).coverage(0.3, 0.2), float)
