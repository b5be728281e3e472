import subprocess
import sys
import textwrap

import pytest


@pytest.fixture
def script():
    """Runs a program in an interpreter of its own, which must end well, and gives its output."""

    def run(text):
        command = [sys.executable, "-c", "import alg\n" + textwrap.dedent(text)]
        ran = subprocess.run(command, capture_output=True, text=True, timeout=120, check=False)
        assert ran.returncode == 0, ran.stderr
        return ran.stdout.strip()

    return run
