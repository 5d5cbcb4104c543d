#!/usr/bin/env python3
"""Measures whole amldl commands beside their peers, and prints the tables of docs/performance.md."""

from __future__ import annotations

import argparse
import dataclasses
import importlib
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Iterator

from harness import ROOT, Failed, Setup, Table

SUITES = [
    "check", "language", "models", "solving", "tables", "learning", "mixed", "verify", "tame", "tml", "langx",
    "report", "cluster",
]


def call(*command: object) -> None:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(done.args)} failed:\n{done.stdout}{done.stderr}")


def install(source: Path, scratch: Path) -> Path:
    """Packs and installs the tool, because the installed one is precompiled and is what users run."""
    packages, tools = scratch / "packages", scratch / "tools"
    call("dotnet", "pack", source / "src/AmlDl.Cli", "--output", packages)
    call("dotnet", "tool", "install", "AmlDl.Cli", "--tool-path", tools, "--source", packages)
    return tools / "amldl"


def earlier_tool(commit_or_program: str, scratch: Path) -> Path:
    if Path(commit_or_program).is_file():
        return Path(commit_or_program).resolve()
    source = scratch / "source"
    call("git", "clone", "--quiet", "--no-checkout", ROOT, source)
    commit = subprocess.run(["git", "-C", str(ROOT), "rev-parse", commit_or_program], capture_output=True, text=True)
    call("git", "-C", source, "checkout", "--quiet", commit.stdout.strip())
    return install(source, scratch)


def tables_of(suite: str, setup: Setup) -> Iterator[Table]:
    tables: Iterator[Table] = importlib.import_module(f"suites.{suite}").measure(setup)
    return tables


def measure(suite: str, setup: Setup, earlier: Setup | None) -> None:
    """The two builds take turns table by table, because machines drift."""
    theirs = tables_of(suite, earlier) if earlier else iter(())
    for table in tables_of(suite, setup):
        try:
            other = next(theirs, None)
        except Failed as failure:
            print(f"\nThe earlier build cannot run the rest of this suite: {failure}")
            other = None
        print(table.beside(other) if other else table, flush=True)


def folder(path: str) -> Path:
    if not Path(path).is_dir():
        raise argparse.ArgumentTypeError(f"{path} is not a folder")
    return Path(path).resolve()


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(SUITES)} (default: all)")
    parser.add_argument("--amldl", help="the program to measure (default: pack and install this checkout)")
    parser.add_argument("--against", metavar="COMMIT", help="an earlier commit, or its program, to time beside it")
    parser.add_argument("--tables", type=folder, help="a folder of further tables: NAME-train.csv and NAME-test.csv")
    parser.add_argument("--mixed", type=folder, help="the same for mixed and verify, with the column `target`")
    parser.add_argument("--open-aml", type=folder, default=os.getenv("OPEN_AML"), help="a built Open-AML-Engine")
    parser.add_argument("--fashion", default="/usr/share/datasets/fashion-mnist", help="the Fashion-MNIST folder")
    parser.add_argument("--peer-python", default="/usr/bin/python3", help="the Python that has Debian's packages")
    parser.add_argument("--no-peers", action="store_true", help="measure amldl alone")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"unknown suite {unknown.pop()}")
    return arguments


def main() -> None:
    arguments = read_arguments()
    with tempfile.TemporaryDirectory(prefix="amldl-benchmarks-") as name:
        scratch = Path(name)
        setup = Setup(
            amldl=Path(arguments.amldl).resolve() if arguments.amldl else install(ROOT, scratch),
            scratch=scratch,
            tables=arguments.tables,
            mixed=arguments.mixed,
            open_aml=None if arguments.no_peers else arguments.open_aml,
            fashion=Path(arguments.fashion) if Path(arguments.fashion).is_dir() else None,
            peer_python=arguments.peer_python,
            with_peers=not arguments.no_peers,
        )
        earlier = None
        if arguments.against:
            apart = Path(tempfile.mkdtemp(dir=scratch))
            tool = earlier_tool(arguments.against, apart)
            earlier = dataclasses.replace(setup, amldl=tool, scratch=apart, open_aml=None, with_peers=False)
        for suite in arguments.suites or SUITES:
            measure(suite, setup, earlier)


if __name__ == "__main__":
    main()
