"""The command `neurodrip` that pip installs."""

import os
import subprocess
import sys

from ._program import environment, launcher


def main() -> None:
    command = [*launcher(), *sys.argv[1:]]
    if sys.platform == "win32":
        sys.exit(subprocess.call(command))
    os.execvpe(command[0], command, environment())


if __name__ == "__main__":
    main()
