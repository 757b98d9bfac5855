"""The range of n and alpha that a method answers for."""

import attrs

from ciframe import defaults
from ciframe.model.errors import RangeError

MAX_N = 10**15
"""The most trials for any method: counts stay exact in floats, with room for n + 1/2."""

MAX_TABLE_N = 2_000_000
"""The most trials for a whole table, which the evaluator then handles within 3 GB."""

MIN_ALPHA = 1e-30


@attrs.frozen(kw_only=True)
class Domain:
    """A method's stated range. Its claims hold inside it, and ciframe refuses to leave it.

    `max_n` bounds single intervals, and `max_table_n` the table of all n + 1 counts.
    """

    max_n: int = attrs.field(default=MAX_N, converter=int)
    max_table_n: int = attrs.field(default=MAX_TABLE_N, converter=int)
    min_alpha: float = MIN_ALPHA
    max_alpha: float = 1.0

    def __attrs_post_init__(self) -> None:
        object.__setattr__(self, "max_n", min(self.max_n, MAX_N))
        object.__setattr__(self, "max_table_n", min(self.max_table_n, self.max_n, MAX_TABLE_N))

    def __and__(self, other: "Domain") -> "Domain":
        return Domain(
            max_n=min(self.max_n, other.max_n),
            max_table_n=min(self.max_table_n, other.max_table_n),
            min_alpha=max(self.min_alpha, other.min_alpha),
            max_alpha=min(self.max_alpha, other.max_alpha),
        )

    def __str__(self) -> str:
        text = f"n ≤ {_count(self.max_n)}"
        if self.max_table_n < self.max_n:
            text += f" (whole tables to {_count(self.max_table_n)})"
        text += f", alpha ≥ {self.min_alpha:g}"
        return text + (f" and ≤ {self.max_alpha:g}" if self.max_alpha < 1 else "")

    def admits(self, n: float, alpha: float, *, table: bool = False) -> bool:
        """Whether an interval, or with `table` a whole table, is in the range."""
        most = self.max_table_n if table else self.max_n
        return n <= most and self.min_alpha <= alpha <= self.max_alpha

    def require(self, name: str, n: float, alpha: float, *, table: bool = False) -> None:
        """Refuse a case outside the range, and say which method takes it."""
        if self.admits(n, alpha, table=table):
            return
        if Domain().admits(n, alpha, table=table):
            advice = f"{defaults.STRICT_METHOD} can do it"
        elif Domain().admits(n, alpha):
            advice = f"no table is larger, but {defaults.STRICT_METHOD} gives single intervals"
        else:
            advice = "no built-in method goes that far"
        raise self.refusal(name, n, alpha, advice, table=table)

    def refusal(self, name: str, n: float, alpha: float, advice: str, *, table: bool) -> RangeError:
        """The error for a case outside the range."""
        case = f"{'a table for ' if table else ''}n = {_count(n)}, alpha = {alpha:g}"
        return RangeError(f"{case} is outside the range of {name}: {self}; {advice}")


def _count(n: float) -> str:
    digits = str(int(n))
    if len(digits) > 7 and not digits[1:].strip("0"):
        return f"{digits[0]}e{len(digits) - 1}"
    return f"{int(n):,}"
