"""The command `neurodrip` that pip installs."""

import os
import subprocess
import sys

from ._program import launcher


def main() -> None:
    command = [*launcher(), *sys.argv[1:]]
    if sys.platform == "win32":
        sys.exit(subprocess.call(command))
    os.execvp(command[0], command)


if __name__ == "__main__":
    main()
