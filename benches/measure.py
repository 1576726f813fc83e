"""Runs programs in turn, and takes the time and the peak memory of each."""

import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def run(command: Command, output: Path, allowed: Sequence[int] = (0, 1)) -> Cost:
    """A validator exits with 1 for a model that has errors. A program can end with a line of its own time."""
    with output.open("wb") as out:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=out, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in allowed:
        sys.exit(f"{' '.join(map(str, command))} ended with {process.returncode}: see {output}")
    with output.open("rb") as out:
        out.seek(max(0, output.stat().st_size - 100))
        if own := re.search(rb"^own time: ([\d.]+)$", out.read(), re.MULTILINE):
            seconds = float(own[1])
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(seconds, usage.ru_maxrss * unit / 1e6)


def medians(commands: Mapping[str, Command], rounds: int, outputs: Path) -> dict[str, Cost]:
    """Each round runs every command once, so that a drift of the machine touches all alike."""
    costs: dict[str, list[Cost]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            costs[name].append(run(command, outputs / f"{name}.out"))
    return {
        name: Cost(statistics.median(cost.seconds for cost in runs), max(cost.megabytes for cost in runs))
        for name, runs in costs.items()
    }
