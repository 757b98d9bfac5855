"""Lending this process's registered names to a task that runs in another."""

import os
import pickle
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property
from typing import Any

import attrs

from ciframe.model import PluginError
from ciframe.model.errors import FOREIGN_ERRORS, describe_failure
from ciframe.registry.catalog import Entries, Entry, Plugin
from ciframe.registry.offers import Offer, kind_of, names_of

_PROCESS = os.urandom(8)


@attrs.frozen
class Loan:
    """Registered entries, each with its offer pickled alone, so that none can spoil another."""

    entries: Entries
    lender: bytes = _PROCESS
    serial: bytes = attrs.field(factory=lambda: os.urandom(8))

    @classmethod
    def of(cls, entries: Entries) -> "Loan":
        """The entries as they are now."""
        offers = {id(entry.offer): entry.offer for entry in entries.values()}
        sealed = {key: _seal(offer) for key, offer in offers.items()}
        return cls({key: attrs.evolve(e, offer=sealed[id(e.offer)]) for key, e in entries.items()})

    @property
    def is_local(self) -> bool:
        """Whether this process made it."""
        return self.lender == _PROCESS

    @contextmanager
    def in_force(self) -> Iterator[None]:
        """Know these names in this thread, until the block ends."""
        borrower = _Borrower(self)
        token = _BORROWER.set(borrower)
        _BORROWERS.append(borrower)
        try:
            yield
        finally:
            _BORROWERS.remove(borrower)
            _BORROWER.reset(token)


class _Borrower:
    """One task's copy of a loan."""

    def __init__(self, loan: Loan) -> None:
        self.loan = loan
        self.entries = {
            key: attrs.evolve(entry, offer=_Sealed(entry.offer.name, entry.offer.content, loan))
            for key, entry in loan.entries.items()
        }


@attrs.frozen(slots=False)
class _Sealed:
    """An offer that is unpickled when it is first wanted."""

    name: str
    content: bytes | str
    """The pickle, or why there is none."""
    loan: Loan | None = None

    @cached_property
    def offer(self) -> Any:
        cause = self.content
        if isinstance(cause, bytes):
            try:
                # A module that this imports may register its names again, to no effect.
                with (self.loan or Loan({})).in_force():
                    return pickle.loads(cause)
            except FOREIGN_ERRORS as error:
                cause = describe_failure(error)
        raise PluginError(f"{self.name} cannot be sent to other processes: {cause}")


_BORROWER: ContextVar[_Borrower | None] = ContextVar("borrower", default=None)
_BORROWERS: list[_Borrower] = []


def borrowed() -> Entries:
    """What the running task was lent. Take each offer with `opened`."""
    if borrower := _BORROWER.get():
        return borrower.entries
    # A thread that a task starts has no context, but its loan is plain if there is only one.
    # In the lender's process it may be anybody's thread, and the names are known anyway.
    running = _BORROWERS.copy()
    if len({each.loan.serial for each in running}) == 1 and not running[0].loan.is_local:
        return running[0].entries
    return {}


def opened(entry: Entry) -> Any:
    """The offer of an entry, borrowed or not."""
    return entry.offer.offer if isinstance(entry.offer, _Sealed) else entry.offer


def replace_borrowed(offer: Offer, plugin: Plugin) -> bool:
    """Put an offer in the place of one that was lent under its name, if there is one."""
    entries = borrowed()
    key, *aliases = ((kind_of(offer) or "method", name) for name in names_of(offer))
    if key not in entries:
        return False
    entries.update(dict.fromkeys(aliases, Entry(offer, plugin, alias=True)))
    entries[key] = Entry(offer, plugin, alias=False)
    return True


def _seal(offer: Any) -> _Sealed:
    import cloudpickle

    if isinstance(offer, _Sealed):
        return _Sealed(offer.name, offer.content)
    try:
        return _Sealed(offer.name, cloudpickle.dumps(offer))
    except FOREIGN_ERRORS as error:
        return _Sealed(offer.name, describe_failure(error))
