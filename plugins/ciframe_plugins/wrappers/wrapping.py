"""What the methods that are built on another have in common."""

import attrs

import ciframe


class OnBase:
    """A method of any design, with the range and the traits of its `base` for one sample."""

    __slots__ = ()

    base: ciframe.Procedure

    @property
    def domain(self) -> ciframe.Domain:
        return ciframe.traits(self.base).domain

    @property
    def equal_tails(self) -> bool:
        return ciframe.traits(self.base).equal_tails

    @property
    def thread_safe(self) -> bool:
        return ciframe.traits(self.base).thread_safe


@attrs.frozen
class Wrapper(OnBase, ciframe.Formula):
    """A formula that changes the limits of `base` count by count."""

    base: ciframe.Procedure

    @property
    def fractional(self) -> bool:
        return ciframe.traits(self.base).fractional
