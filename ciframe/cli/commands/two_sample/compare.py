"""`ciframe two-sample compare`."""

import ciframe
from ciframe.cli import options
from ciframe.cli.commands.compare import emit_comparison
from ciframe.cli.commands.two_sample import arguments
from ciframe.model import InputError


def compare(
    n1: arguments.N1 = None,
    n2: arguments.N2 = None,
    contrast: arguments.Contrasts = None,
    method: arguments.Methods = None,
    alpha: options.Alpha = None,
    level: options.Level = None,
    jobs: options.Jobs = 1,
    scheduler: options.Scheduler = None,
    form: options.Formats = None,
    output: options.Output = None,
    plugin: options.Plugins = None,
) -> None:
    """Length and coverage of methods, side by side and exact.

    Without -m it shows the fast methods that serve every contrast. Use -m all for every method.

    \b
    Example:
      ciframe two-sample compare --n1 20 --n2 10
    """
    if not n1:
        raise InputError("give the number of trials, as in: ciframe two-sample compare --n1 20")
    case = options.trials(n1), options.trials(n2), options.alphas(alpha, level), contrast
    result = ciframe.two_sample.compare(method or None, *case, n_jobs=jobs, scheduler=scheduler)
    emit_comparison(result, form, output)
