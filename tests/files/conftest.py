import json

import pytest


@pytest.fixture
def capital(canact, tmp_path):
    """Runs canact capital on a text, on bytes or on a file, and gives its JSON or its error."""

    def run(content, *options):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "policies.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        outcome = canact("capital", path, "--json", *options)
        return outcome.err if outcome.code else json.loads(outcome.out)

    return run
