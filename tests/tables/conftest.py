import pytest


@pytest.fixture
def annotate(cli, tmp_path):
    """Run the command on a file with this content."""

    def run(content, options="--successes x --trials n --format json", *more):
        (tmp_path / "in").write_bytes(content.encode() if isinstance(content, str) else content)
        return cli(f"annotate in {options}", *more)

    return run
