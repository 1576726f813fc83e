"""Loads a SARIF file with sarif-pydantic, and prints a line for each result."""

import sys
from pathlib import Path

from sarif_pydantic import Result, Sarif


def describe(result: Result) -> str:
    place = result.locations[0].physical_location
    line = place.region.start_line if place.region else None
    return f"{result.level.value} {result.rule_id} {place.artifact_location.uri} {line}"


def main(path: Path) -> None:
    for run in Sarif.model_validate_json(path.read_bytes()).runs:
        for result in run.results:
            print(describe(result))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
