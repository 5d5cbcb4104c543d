"""Runs the command, and turns its failures into exceptions and its warnings into Python's."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

_HOW_TO_INSTALL = """\
With the .NET 10 SDK, install it from a checkout of amldl:

    dotnet pack src/AmlDl.Cli --output artifacts/feed
    dotnet tool install AmlDl.Cli --global --source artifacts/feed

Then put ~/.dotnet/tools on the PATH, or set the variable AMLDL to the command's path."""

_DIAGNOSTIC = re.compile(r"^(?:.*?: )?(warning|error): ", re.MULTILINE)
_PROGRESS = re.compile(r"^\[\d+ s\] .*\n", re.MULTILINE)


class AmlError(Exception):
    """The command failed. The text is its own message."""


class InputError(AmlError, ValueError):
    """The input cannot be read, or is not valid."""


class LimitError(AmlError):
    """The job passed a limit, or ran out of memory or time."""


class CommandNotFoundError(AmlError):
    """The `amldl` command is not installed."""


class AmlWarning(UserWarning):
    """The command skipped, guessed or doubted something."""


@dataclass(frozen=True)
class Reply:
    exit_code: int
    output: str
    doubts: list[str]

    def warn(self) -> Reply:
        for doubt in self.doubts:
            warnings.warn(doubt, AmlWarning, stacklevel=2)
        return self


def flags(**values: object) -> list[str]:
    """Keyword arguments as flags. True is a switch; a list repeats its flag, and a dict gives NAME=VALUE."""
    words = []
    for name, value in values.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            words += [flag] if value else []
        elif value is not None:
            # Joined to its flag, a value such as -ve is not taken for another.
            words += [word for text in _texts(value) for word in ([f"{flag}={text}"] if text else [flag, ""])]
    return words


def call(words: Sequence[str], given: str = "", answers: Sequence[int] = (0,)) -> Reply:
    """Runs the command with some text as its input. `answers` are the exit codes that are no failure."""
    try:
        done = subprocess.run([*_command(), *words], input=given.encode(), capture_output=True)
    except OSError as failure:
        raise AmlError(f"amldl could not be started: {failure}") from failure

    said = _PROGRESS.sub("", done.stderr.decode(errors="replace"))
    diagnostics = list(_DIAGNOSTIC.finditer(said))
    ends = [*(each.start() for each in diagnostics[1:]), len(said)]
    doubts = [said[found.start():end].rstrip() for found, end in zip(diagnostics, ends) if found[1] == "warning"]

    # An answer of "no" may come with a message, but never without a result.
    if done.returncode in answers and (done.stdout or done.returncode == 0):
        return Reply(done.returncode, done.stdout.decode(), doubts)
    kind = {2: InputError, 3: LimitError}.get(done.returncode, AmlError)
    raise kind(said.strip() or f"amldl ended with exit code {done.returncode}")


def _texts(value: object) -> list[str]:
    if isinstance(value, Mapping):
        return [f"{name}={_texts(each)[0]}" for name, each in value.items()]
    if isinstance(value, os.PathLike):
        return [os.fsdecode(value)]
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [text for each in value for text in _texts(each)]
    return [str(value)]


def _command() -> list[str]:
    named = os.environ.get("AMLDL")
    if named and named.endswith(".dll") and os.path.isfile(named):
        return ["dotnet", named]
    if found := shutil.which(named or "amldl"):
        return [found]
    lack = f"AMLDL names '{named}', which is no program" if named else "there is no 'amldl' on the PATH"
    raise CommandNotFoundError(f"The amldl command is needed, but {lack}. {_HOW_TO_INSTALL}")
