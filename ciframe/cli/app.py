"""The whole program, with the commands of every design."""

from ciframe.cli.program import program
from ciframe.model.designs import DESIGNS

app = program(DESIGNS)
