"""The conformance kit: does a method follow the protocol, and are its claims true?"""

from ciframe.kit.assertions import check_procedure, parametrize_with_checks
from ciframe.testing import strategies

__all__ = ["check_procedure", "parametrize_with_checks", "strategies"]
