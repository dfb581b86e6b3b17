"""A command as one line that cmd.exe, PowerShell and POSIX shells read alike."""

import os
import re
import shlex
from collections.abc import Sequence

# Letters of any script need no quotes. zsh expands a leading =, and PowerShell splits -a.b at its full stop.
_BARE = re.compile(r"--[a-z][a-z-]*|[\w./][\w./:=+-]*")
# What PowerShell or a POSIX shell acts on within double quotes. PowerShell ends them at a curly quote too.
_LIVE_IN_DOUBLE_QUOTES = re.compile(r'["“”„`\n]|\$(?! |$)|\\(?=[\\$]|$)')
# At a prompt, bash and zsh recall history here, even within double quotes.
_HISTORY = re.compile(r"!(?![ =])")


def shell_line(words: Sequence[str], windows: bool = os.name == "nt") -> str:
    """Double quotes are the only ones that all three know.

    A word that they cannot hold gets single quotes, which cmd.exe lacks. For a word with ! the system decides.
    """

    def spelled(word: str) -> str:
        if _BARE.fullmatch(word):
            return word
        if not _LIVE_IN_DOUBLE_QUOTES.search(word) and (windows or not _HISTORY.search(word)):
            return f'"{word}"'
        return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", word) + "'" if windows else shlex.quote(word)

    return " ".join(map(spelled, words))
