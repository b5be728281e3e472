"""The `alg` command."""

import signal
import sys

from alg import _native


def main() -> int:
    """Run the command as a program of its own would run."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
