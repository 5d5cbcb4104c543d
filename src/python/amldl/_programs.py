"""`amldl check` and `amldl run`, on a file or on text."""

from __future__ import annotations

import json
import os
import re
from typing import Any

from ._command import call, flags

# One word with an ending, perhaps in folders, is no program of any kind.
_FILE_NAME = re.compile(r"[^\n(){}<>=]*\.[A-Za-z]+")


class Result(dict[str, Any]):
    """The fields of the command's JSON. As a truth value it is the answer: consistent, sound, solved."""

    ok: bool
    """Whether the answer is yes, which is exit code 0."""

    def __bool__(self) -> bool:
        return self.ok


def check(source: str | os.PathLike[str], **options: object) -> Result:
    """Proves an embedding or a rule package consistent, or gives each conflict.

    `source` is a path, or the text itself. `options` are the command's flags: `explain="all"`, `set={"n": 6}`.
    """
    return _answer("check", source, options)


def run(source: str | os.PathLike[str], **options: object) -> Result:
    """Does the main job for a file of any kind. It takes what `check` does; TML and Lang-X as text need a `kind`."""
    return _answer("run", source, options)


def _answer(command: str, source: str | os.PathLike[str], options: dict[str, object]) -> Result:
    text = os.fspath(source)
    is_path = not isinstance(source, str) or os.path.isfile(text) or _FILE_NAME.fullmatch(text) is not None
    file = "-" if not is_path else os.path.join(os.curdir, text) if text.startswith("-") else text
    reply = call([command, file, "--json", *flags(**options)], "" if is_path else text, answers=(0, 1))
    result = Result(json.loads(reply.warn().output))
    result.ok = reply.exit_code == 0
    return result
