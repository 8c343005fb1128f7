#!/usr/bin/env python3
"""Unpacks the test vectors of spec/vectors into bundles, as DIRECTORY/valid/NAME and DIRECTORY/invalid/NAME."""

import argparse
import json
import sys
from pathlib import Path

VECTORS = Path(__file__).resolve().parent.parent / "spec/vectors"


def unpack(directory: Path, files: list[Path]) -> dict[Path, str]:
    """Gives the verdict on each bundle that it has written. With no files, it takes all."""
    verdicts = {}
    for file in files or sorted(VECTORS.glob("*.json")):
        for name, vector in json.loads(file.read_text()).items():
            bundle = directory / name
            bundle.mkdir(parents=True)
            for path, digits in vector["files"].items():
                (bundle / path).write_bytes(bytes.fromhex(digits))
            verdicts[bundle] = vector["verdict"]
    return verdicts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path, help="where to write them; no bundle there is replaced")
    parser.add_argument("file", nargs="*", type=Path, help="only these, such as spec/vectors/component.json")
    arguments = parser.parse_args()
    try:
        print(f"wrote {len(unpack(arguments.directory, arguments.file))} bundles to {arguments.directory}")
    except OSError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
