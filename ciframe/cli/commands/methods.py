"""`ciframe methods`."""

import inspect
from collections.abc import Iterator, Sequence
from typing import Annotated

import attrs
from typer import Argument

import ciframe
from ciframe.calls import domain_of
from ciframe.cli import options
from ciframe.cli.printing import Row, emit
from ciframe.model import Claim, Domain, label, parameters
from ciframe.model.protocol import Named
from ciframe.output import text


def methods(
    names: Annotated[
        list[str] | None, Argument(metavar="[METHOD]...", help="Describe these in full.")
    ] = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """List the methods, or describe one.

    \b
    Example:
      ciframe methods blaker
    """
    procedures = options.procedures(names, default="all")
    rows = [described(procedure, domain_of(procedure)) for procedure in procedures]
    emit(rows, lambda: details(procedures, rows) if names else _listing(rows), form, output)


def described(procedure: Named, domain: Domain) -> Row:
    """What a method of either kind states about itself."""
    traits = ciframe.traits(procedure)
    return {
        "name": label(procedure),
        "summary": traits.summary,
        "claims": " ".join(claim for claim in Claim if claim in traits.claims),
        "aliases": " ".join(traits.aliases),
        "parameters": " ".join(parameters(procedure)),
        "equal_tails": traits.equal_tails,
        "fractional": traits.fractional,
        "max_n": domain.max_n,
        "max_table_n": domain.max_table_n,
        "min_alpha": domain.min_alpha,
        "max_alpha": domain.max_alpha,
        "reference": traits.reference,
    }


def _listing(rows: list[Row]) -> Iterator[str]:
    cells = [(row["name"], Claim.STRICT in row["claims"].split(), row["summary"]) for row in rows]
    yield from text.table(["method", "strict", "summary"], cells)
    yield from ["", "For a method's formula, claims and range: ciframe methods NAME"]


def details(procedures: Sequence[Named], rows: list[Row]) -> Iterator[str]:
    """Each method's page, from its docstring and its row."""
    for position, (procedure, row) in enumerate(zip(procedures, rows, strict=True)):
        description = inspect.cleandoc(procedure.__doc__ or row["summary"])
        title = row["name"] + (f" ({row['contrast']})" if "contrast" in row else "")
        yield from [*[""][:position], f"{title}: {description}", ""]
        domain = Domain(**{name: row[name] for name in attrs.fields_dict(Domain)})
        facts = {key: row[key].replace(" ", ", ") for key in ("claims", "aliases", "parameters")}
        facts |= {"range": str(domain), "reference": row["reference"]}
        yield from (f"{key.capitalize()}: {value}" for key, value in facts.items() if value)
