#!/usr/bin/env python3
"""Measures whole amldl commands beside their peers, and prints the tables of docs/performance.md."""

from __future__ import annotations

import argparse
import importlib
import subprocess
import tempfile
from pathlib import Path

from harness import ROOT, Setup

SUITES = ["check", "language", "models", "learning", "tame", "tml", "langx", "report", "cluster"]


def install(scratch: Path) -> Path:
    """Packs and installs the tool, because the installed one is precompiled and is what users run."""
    packages, tools = scratch / "packages", scratch / "tools"
    for command in (
        ["dotnet", "pack", ROOT / "src/AmlDl.Cli", "--output", packages],
        ["dotnet", "tool", "install", "AmlDl.Cli", "--tool-path", tools, "--source", packages],
    ):
        subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)
    return tools / "amldl"


def folder(path: str | None) -> Path | None:
    return Path(path).resolve() if path and Path(path).is_dir() else None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (default: all)")
    parser.add_argument("--amldl", help="the program to measure (default: pack and install this checkout)")
    parser.add_argument("--inputs", help="a folder with cases/reference, data and peer")
    parser.add_argument("--fashion", default="/usr/share/datasets/fashion-mnist", help="the Fashion-MNIST folder")
    parser.add_argument("--peer-python", default="/usr/bin/python3", help="the Python that runs the peers")
    parser.add_argument("--no-peers", action="store_true", help="measure amldl alone")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"unknown suite {unknown.pop()}")
    if arguments.inputs and not folder(arguments.inputs):
        parser.error(f"{arguments.inputs} is not a folder")

    with tempfile.TemporaryDirectory(prefix="amldl-benchmarks-") as scratch:
        setup = Setup(
            amldl=Path(arguments.amldl).resolve() if arguments.amldl else install(Path(scratch)),
            scratch=Path(scratch),
            inputs=folder(arguments.inputs),
            fashion=folder(arguments.fashion),
            peer_python=arguments.peer_python,
            with_peers=not arguments.no_peers,
        )
        for suite in arguments.suites or SUITES:
            importlib.import_module(f"suites.{suite}").measure(setup)


if __name__ == "__main__":
    main()
