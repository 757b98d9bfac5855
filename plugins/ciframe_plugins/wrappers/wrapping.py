"""What the wrappers that work count by count have in common."""

import attrs

import ciframe


@attrs.frozen
class Wrapper(ciframe.Formula):
    """A formula on top of `base`, with the range and the traits of the base."""

    base: ciframe.Procedure

    @property
    def domain(self) -> ciframe.Domain:
        return ciframe.traits(self.base).domain

    @property
    def equal_tails(self) -> bool:
        return ciframe.traits(self.base).equal_tails

    @property
    def fractional(self) -> bool:
        return ciframe.traits(self.base).fractional

    @property
    def thread_safe(self) -> bool:
        return ciframe.traits(self.base).thread_safe
