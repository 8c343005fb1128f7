#!/usr/bin/env python3
"""Tests mutants of the fast and of the minimal checker, and prints the survivors.

They are those that cargo-mutants lists, and more that drop a guard or one side of && or ||.

Usage: mutants.py [REGEX]    Only the mutants whose description matches are tested.

Building the tests once for each mutant would take days, since they link the prover. So the tests'
bundles and answers are recorded once and replayed by checker/tests/replay.rs, and many mutants of a
file are compiled together, behind a switch that the variable MUTANT sets.

To keep the recording for the next run, give an absolute path for its folder in MANDELCERT_CORPUS.
Remove the folder when the tests change.
"""

import collections
import contextlib
import json
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
MINIMAL = "spec/minimal"
SECONDS = 8
# The most mutants in one build. The time to compile a function grows steeply with its copies.
BATCH = 40
SWITCH = """
pub fn mutant() -> usize {
    static CHOSEN: std::sync::LazyLock<usize> =
        std::sync::LazyLock::new(|| std::env::var("MUTANT").map_or(0, |k| k.parse().unwrap()));
    *CHOSEN
}
"""


@dataclass(frozen=True)
class Mutant:
    number: int
    name: str
    file: str
    start: int
    end: int
    replacement: str
    # The braces of its function. None where a switch cannot go: constants, and `impl` results.
    body: tuple[int, int] | None


def output(*command: str) -> str:
    return subprocess.run(command, cwd=REPOSITORY, check=True, stdout=subprocess.PIPE, text=True).stdout


def listed() -> list[Mutant]:
    packages = ["--package=mandelcert-certs", "--package=mandelcert-check", "--package=mandelcert-minimal"]
    mutants = []
    for number, entry in enumerate(json.loads(output("cargo", "mutants", "--list", "--json", *packages)), 1):
        text = (REPOSITORY / entry["file"]).read_text()
        starts = [0] + [found.end() for found in re.finditer("\n", text)]
        function = entry["function"]
        spans = [entry["span"], (function or entry)["span"]]
        start, end, first, last = (
            starts[span[side]["line"] - 1] + span[side]["column"] - 1 for span in spans for side in ("start", "end")
        )
        body = None
        if function and "impl " not in function["return_type"] and function["function_name"] != "main":
            keyword = text.index("fn ", first)
            # A body opens at the end of a line, unless all of the function is on one.
            body = (text.index("{\n" if "\n" in text[keyword:last] else "{", keyword), last)
        mutants.append(Mutant(number, entry["name"], entry["file"], start, end, entry["replacement"], body))
    return mutants


def weakened(mutants: list[Mutant]) -> list[Mutant]:
    """cargo-mutants turns conditions round, which an honest bundle shows. Only a forgery shows these."""
    more = []
    for mutant in mutants:
        if found := re.search(r"replace (&&|\|\|) with \S+", mutant.name):
            for side, operator in (("left", "&& false ||"), ("right", "|| false &&")):
                name = mutant.name.replace(found[0], f"drop the {side} of {found[1]}")
                more.append(replace(mutant, name=name, replacement=operator))
    for file in sorted({mutant.file for mutant in mutants}):
        text = (REPOSITORY / file).read_text()
        bodies = [mutant.body for mutant in mutants if mutant.file == file and mutant.body]
        for guard in re.finditer(r"(?<!fn )\b(ensure!?|require)\(", text):
            at = guard.end()
            line = text.count("\n", 0, at) + 1
            body = next((body for body in bodies if body[0] < at < body[1]), None)
            more.append(Mutant(0, f"{file}:{line}: drop the guard", file, at, at, "true || ", body))
    return [replace(mutant, number=number) for number, mutant in enumerate(more, len(mutants) + 1)]


def instrument(text: str, mutants: list[Mutant]) -> tuple[str, dict[int, Mutant]]:
    """The file with its mutants in it, and the mutant to which each of its lines belongs."""
    pieces: list[tuple[str, Mutant | None]] = []
    done = 0
    for first, last in sorted({mutant.body or (0, len(text)) for mutant in mutants}):
        arms = [mutant for mutant in mutants if (mutant.body or (0, len(text))) == (first, last)]
        changed = [text[first : arm.start] + arm.replacement + text[arm.end : last] for arm in arms]
        if arms[0].body is None:
            pieces.append((changed[0], arms[0]))
        else:
            pieces.append((text[done:first] + "{ match crate::mutant() {\n", None))
            pieces += [(f"{arm.number} => {body},\n", arm) for arm, body in zip(arms, changed)]
            pieces.append((f"_ => {text[first:last]} }} }}", None))
        done = last
    pieces.append((text[done:], None))
    owners, line = {}, 1
    for piece, owner in pieces:
        if owner:
            owners.update(dict.fromkeys(range(line, line + piece.count("\n")), owner))
        line += piece.count("\n")
    return "".join(piece for piece, _ in pieces), owners


def targets(file: str) -> list[str]:
    """The flags for cargo that choose the tests of a file's mutants."""
    if file.startswith(MINIMAL):
        return ["--package=mandelcert-minimal", "--lib", "--test=all"]
    tests = ["--package=mandelcert-check", "--lib", "--test=memory", "--test=pieces", "--test=replay", "--test=typed"]
    return tests + ["--test=arithmetic", "--test=wide"] * ("/arithmetic/" in file)


def runs(file: str, programs: list[str]) -> list[list[str]]:
    """The commands that test a mutant. The first to fail ends the list, so the quick ones come first."""
    if file.startswith(MINIMAL):
        filters = ["every_claim", "every_invalid", "tests::", "program::", "derived_bounds", "flipped", "false_claim"]
        return [[program, name] for name in filters for program in programs]
    return [[program, "--include-ignored"] for program in programs]


def build(tree: Path, mutants: list[Mutant]) -> tuple[list[Mutant], list[list[str]]]:
    """The mutants that compile, and the commands that test them."""
    file = mutants[0].file
    originals = {mutant.file: (tree / mutant.file).read_text() for mutant in mutants}
    command = ["cargo", "test", "--no-run", "--profile=mutants", "--message-format=json", *targets(file)]
    programs: list[str] = []
    while mutants and not programs:
        owners = {}
        for name, original in originals.items():
            text, owners[name] = instrument(original, [mutant for mutant in mutants if mutant.file == name])
            (tree / name).write_text(text)
        result = subprocess.run(command, cwd=tree, capture_output=True, text=True, check=False)
        messages = [json.loads(line) for line in result.stdout.splitlines()]
        if result.returncode == 0:
            programs = [
                m["executable"] for m in messages if m.get("profile", {}).get("test") and m.get("executable")
            ]
            continue
        errors = [m["message"] for m in messages if m.get("message", {}).get("level") == "error"]
        spans = [span for error in errors for span in error["spans"] if span["is_primary"]]
        broken = {owners.get(span["file_name"], {}).get(span["line_start"]) for span in spans} - {None}
        if not broken and len(mutants) > 1:
            sys.exit(f"{file} does not compile with its switches:\n{errors[0]['rendered']}")
        mutants = [mutant for mutant in mutants if broken and mutant not in broken]
    for name, original in originals.items():
        (tree / name).write_text(original)
    return mutants, runs(file, sorted(programs))


def outcome(number: int, commands: list[list[str]]) -> str:
    environment = {**os.environ, "MUTANT": str(number), "MANDELCERT_CASES": "1000", "RUST_BACKTRACE": "0"}
    try:
        for command in commands:
            with subprocess.Popen(
                [*command, "--test-threads=1"],
                env=environment,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            ) as test:
                resource.prlimit(test.pid, resource.RLIMIT_AS, (1 << 31, 1 << 31))
                resource.prlimit(test.pid, resource.RLIMIT_CPU, (SECONDS, SECONDS))
                # A mutant that opens a pipe waits for ever, and uses no time of the processor.
                with contextlib.suppress(subprocess.TimeoutExpired):
                    test.wait(10 * SECONDS)
                test.kill()
                if test.wait() != 0:
                    return "timeout" if test.returncode == -9 else "caught"
    except ProcessLookupError:
        return "caught"
    return "survived"


def batches(mutants: list[Mutant]) -> list[list[Mutant]]:
    """The mutants of each build. The minimal checker has short functions, so one build holds all of its."""
    together = [mutant for mutant in mutants if mutant.file.startswith(MINIMAL) and mutant.body]
    groups = collections.defaultdict(list)
    for mutant in mutants:
        if mutant not in together:
            groups[mutant.file, 0 if mutant.body else mutant.number].append(mutant)
    cut = [group[k : k + BATCH] for group in groups.values() for k in range(0, len(group), BATCH)]
    return [batch for batch in [together, *cut] if batch]


def record(default: Path) -> None:
    corpus = Path(os.environ.setdefault("MANDELCERT_CORPUS", str(default)))
    if not corpus.exists():
        corpus.mkdir()
        # That one test alone takes longer than a mutant is given.
        tests = ["checker::", "forgeries::", "limits::", "mutation::", "--skip=a_trap_that_would_fill_the_memory"]
        output("cargo", "test", "--release", "--test=all", "--", *tests)


def main() -> None:
    mutants = listed()
    mutants = [mutant for mutant in mutants + weakened(mutants) if re.search("".join(sys.argv[1:]), mutant.name)]
    counts: collections.Counter[str] = collections.Counter()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(os.cpu_count()) as pool:
        if not all(mutant.file.startswith(MINIMAL) for mutant in mutants):
            record(Path(scratch, "corpus"))
        tree = Path(scratch, "tree")
        shutil.copytree(REPOSITORY, tree, ignore=shutil.ignore_patterns("target", ".git", "node_modules", "corpus"))
        os.environ["CARGO_TARGET_DIR"] = str(REPOSITORY / "target")
        for crate in ("certs", "checker", MINIMAL):
            with (tree / crate / "src/lib.rs").open("a") as root:
                root.write(SWITCH)
        # With their callees forced inline, the copies of a long function take many minutes to compile.
        # The spaces keep each mutant at its offset.
        for source in tree.glob("checker/src/**/*.rs"):
            source.write_text(source.read_text().replace("#[inline(always)]", "#[inline]".ljust(17)))
        for batch in batches(mutants):
            viable, commands = build(tree, batch)
            # Tests that fail or run out of time by themselves would seem to catch every mutant.
            if batch[0].body and outcome(0, commands) != "survived":
                sys.exit(f"the tests fail with no mutant in {batch[0].file}")
            counts["unviable"] += len(batch) - len(viable)
            results = pool.map(outcome, [mutant.number for mutant in viable], [commands] * len(viable))
            for mutant, result in zip(viable, results):
                counts[result] += 1
                if result == "survived":
                    print(mutant.name, flush=True)
            print(f"after {batch[0].file}: {dict(counts)}", file=sys.stderr, flush=True)
    print(f"{len(mutants)} mutants: {dict(counts)}")


if __name__ == "__main__":
    main()
