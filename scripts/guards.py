#!/usr/bin/env python3
"""Prints the guards of the checker, and the faults of a checker, that no test vector catches.

A guard is a call of `ensure` or `require`, or the check of one claim. A vector catches its loss if the checker
accepts that invalid vector as soon as this one guard is dropped. A fault is one of the mistakes in FAULTS.
A vector catches it if the faulty checker gives another verdict. So a second checker that lacks the guard, or
has the fault, fails on the vector.

Exits with 1 if a guard or a fault has neither a vector nor an entry in REASONS.

It leaves target/guards/release/mandelcert-check. There DROP=file:line drops a guard, DROP=file:claim drops the
check of a claim, and DROP=name switches a fault on.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from vectors import unpack

REPOSITORY = Path(__file__).resolve().parent.parent
CONFIRM = "checker/src/claims/confirm.rs"
DEFINITION = re.compile(r"((?:pub )?fn (?:ensure|require)\(condition: bool.*\{\n)")
# A guard that fails says where it stands, and lets the bundle pass if the variable DROP names that place.
SWITCH = r"""#[track_caller] \1 let condition = condition || {
    let at = std::panic::Location::caller();
    let at = format!("{}:{}", at.file(), at.line());
    eprintln!("guard {at}");
    std::env::var("DROP") == Ok(at)
};
"""
# The same for a fault or a claim, which goes by its name.
SWITCHED = """
pub(crate) fn switched(name: &str) -> bool {
    eprintln!("guard {name}");
    std::env::var("DROP").is_ok_and(|drop| drop == name)
}
"""


class Edit(NamedTuple):
    """Replaces the one `old` in a file. In `new`, ON is true if the switch is on."""

    file: str
    old: str
    new: str


class Guard(NamedTuple):
    """For a claim or a fault, the message is its name."""

    file: str
    message: str


class Trial(NamedTuple):
    """The bundle catches the switch if that gives it the opposite of its own verdict."""

    bundle: Path
    switch: str
    opposite: str


# Seconds for one run. With a guard dropped some runs never end, so every switch is first tried in haste.
HASTY, PATIENT = 0.3, 10.0

# The claims share one `require`, and each gets a switch of its own.
EACH_CLAIM = Edit(CONFIRM, "require(holds, ", "require(holds || ON, ")

FAULTS = {
    "never-compares-area-upper": Edit(CONFIRM, "upper.is_none() ||", "upper.is_none() || ON ||"),
    "skips-the-upper-half": Edit(
        "checker/src/derive/exterior.rs",
        "admit_mirrored(tile, options).map_err(at)?;",
        "if !ON { admit_mirrored(tile, options).map_err(at)?; }",
    ),
    "skips-the-order-within-a-file": Edit(
        "checker/src/derive/components.rs", "last.as_ref()", "last.as_ref().filter(|_| !ON)"
    ),
    "allows-im-1": Edit("checker/src/rules/component.rs", "*im > 1", "*im > i32::from(!ON)"),
    "takes-a-disc-twice-too-wide": Edit(
        "checker/src/rules/exterior_disc.rs", "z_min.shr(1)", "z_min.shr(u32::from(!ON))"
    ),
    "omits-the-tight-attempt": Edit(
        "checker/src/rules/exterior_disc.rs", "Err(Stop::Fails(_)) =>", "Err(Stop::Fails(_)) if !ON =>"
    ),
}

# As a message, it stands for every guard of the file.
EVERY = "*"

# Why no vector catches the loss of a guard, or a fault, by its file and its message.
REASONS = {
    # A vector is a small folder of plain files, which is checked quickly and with no flag.
    "checker/src/cli/expectation.rs": {EVERY: "It needs the flag --expect."},
    "checker/src/cli/command.rs": {EVERY: "It needs a flag that names the digest."},
    "checker/src/cli/receipts.rs": {EVERY: "It needs receipts, which come by a flag."},
    "checker/src/files.rs": {
        "it is a link, a pipe or a folder, and not a plain file": "A vector holds only plain files.",
    },
    "certs/src/tree.rs": {
        "the tree has more than 2^20 witnesses": "The part would take more than a megabyte.",
        "the tree is deeper than the format allows": "The split needs a proved leaf, past the limit on depth.",
    },
    "checker/src/rules/cell_trap.rs": {
        "the trap meets more than 2^20 bricks": "A closed trap of that size is too slow to check for a vector.",
        "LEAKS": "A cell beyond the square has points that escape, so the trap never closes.",
    },
    # Past most of the others, the checker has no way to go on, or a later check rejects the same bundle.
    "certs/src/bits.rs": {
        "a number is too long": "The number does not fit in 32 bits, so there is no value to go on with.",
        "a pixel is not in the picture": "The pixel has no row, so there is no point to go on with.",
    },
    "checker/src/derive/cycles.rs": {
        "there are more than 255 cycles": "A map of degree 64 has at most 126 such cycles, so check 7 fails.",
    },
    "checker/src/dynamics/sphere.rs": {
        "a divisor is not shown to differ from 0": "The quotient has no radius, so there is no ball to go on with.",
    },
    "checker/src/kinds/mod.rs": {
        "a rational map needs a region or a list, and no bailout": "The bundle is of no kind, so nothing is derived.",
    },
    "checker/src/rules/cycle.rs": {"the period is 0": "The image is then the disc itself, which fails check 5."},
    "checker/src/derive/hits.rs": {
        "the part lists no hit": "The part has no first cell, so there is no span to go on with.",
    },
    "checker/src/rules/hit.rs": {
        "the level of the cells is not within 2 to 32": "Below 2 a disc has no exponent, and past 32 a cell no place.",
        "the radius is finer than the precision": "The rule component repeats it, once the numbers are built.",
    },
    "certs/src/part.rs": {
        "the part has trailing bytes": "The next guard encodes the value again, and finds other bytes.",
    },
    "checker/src/plane/atlas.rs": {
        "it lies in a leaf of an earlier part": "A leaf has no children, so there is no slot to go on with.",
    },
    "checker/src/rules/component.rs": {
        "the radius is finer than the precision": "The disc is no ball of that precision, so check 4 cannot begin.",
        "the orbit may return to 0 before the period": (
            "By an estimate, not a proof: if the ball holds 0, so does the product of check 6, which then fails."
        ),
        "the orbit leaves the disc of radius 3": (
            "By an estimate, not a proof: a ball that also holds a centre's orbit is too wide for checks 5 and 6."
        ),
        # Let P be the last point of the orbit as a polynomial in c, m and r the midpoint and the radius of the
        # disc, and (D, s) the ball of P'. Then P'(m - irt) = D + sum w_k t^k, where ball arithmetic keeps
        # sum |w_k| <= s. At t = 1, P' is real, so |Im D| <= sum |Im w_k|, and so |Re P'| >= |D| - s for t in
        # [0, 1]. P is real at t = 1 too, so |P(m)| >= r (|D| - s), which is the opposite of check 5.
        "allows-im-1": "The disc touches the real axis, where P and P' are real, and then check 5 fails.",
    },
    "checker/src/rules/critical_escape.rs": {
        "the disc is far from the square": (
            "If it holds a critical point too, it is so wide that its image holds 0 and leaves the arena."
        ),
    },
    "checker/src/rules/formula.rs": {
        "the radius is not positive": "The right side of check 4 is then at most 0, and the left is positive.",
    },
    "checker/src/rules/interior_disc.rs": {
        "the period is 0": "The image is then the disc itself, which fails check 6.",
        "the enclosure grows too large": "From there the balls only grow, and check 6 fails.",
        "a derivative is too large": (
            "By an estimate, not a proof: check 3 keeps them near 2^2p, unless the tile is too wide for check 7."
        ),
    },
    "checker/src/rules/method.rs": {
        "the enclosure is not shown to lie on one side of the radius": (
            "No entry of a part is unknown, so the next guard fails."
        ),
    },
}


def sources(tree: Path) -> list[Path]:
    return sorted(path for crate in ("certs", "checker") for path in (tree / crate / "src").rglob("*.rs"))


def last_argument(text: str) -> str:
    """The last argument of the call whose arguments begin `text`. A string comes without its quotes."""
    depth, ends = 0, [-1]
    for token in re.finditer(r'"(?:[^"\\]|\\.)*"|[][(){},]', text):
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if depth < 0 or (depth == 0 and token[0] == ","):
            ends.append(token.start())
        if depth < 0:
            break
    arguments = [text[ends[k] + 1 : ends[k + 1]].strip() for k in range(len(ends) - 1)]
    return [argument for argument in arguments if argument][-1].strip('"')


def guards(tree: Path) -> dict[str, Guard]:
    """Each guard, by the value of DROP that drops it."""
    found: dict[str, Guard] = {}
    for path in sources(tree):
        text, file = path.read_text(), path.relative_to(tree).as_posix()
        for call in re.finditer(r"(?<!fn )\b(?:ensure|require)\(", text):
            if file == CONFIRM and text.startswith(EACH_CLAIM.old, call.start()):
                claims = re.findall(r'\(\s*"([a-z_.]+)",', text[: call.start()])
                found |= {f"{file}:{claim}": Guard(file, claim) for claim in claims}
            else:
                line = text.count("\n", 0, call.start()) + 1
                found[f"{file}:{line}"] = Guard(file, last_argument(text[call.end() :]))
    return found


def substitute(tree: Path, edit: Edit, name: str) -> None:
    """`name` is a Rust expression, for the value of DROP that switches the edit on."""
    text = (tree / edit.file).read_text()
    if text.count(edit.old) != 1:
        sys.exit(f"{edit.file} does not hold `{edit.old}` exactly once: mend the edit in scripts/guards.py")
    (tree / edit.file).write_text(text.replace(edit.old, edit.new.replace("ON", f"crate::switched({name})")))


def add_switches(tree: Path) -> None:
    """Adds no line above a guard, so that none moves."""
    for path in sources(tree):
        path.write_text(DEFINITION.sub(lambda m: m.expand(SWITCH).replace("\n", " ") + "\n", path.read_text()))
    substitute(tree, EACH_CLAIM, f'&format!("{CONFIRM}:{{claim}}")')
    for name, edit in FAULTS.items():
        substitute(tree, edit, f'"{name}"')
    with (tree / "checker/src/lib.rs").open("a") as root:
        root.write(SWITCHED)


def build(tree: Path) -> Path:
    target = REPOSITORY / "target/guards"
    quick = "profile.release.package.mandelcert-check.opt-level=1"
    command = ["cargo", "build", "--release", "-p", "mandelcert-check", "--config", quick, "--target-dir", str(target)]
    subprocess.run(command, cwd=tree, check=True)
    return target / "release/mandelcert-check"


def run(checker: Path, bundle: Path, drop: str, seconds: float) -> tuple[str, set[str]]:
    """The verdict, and the guards that fail and the faults that are reached on the way to it."""
    environment = {**os.environ, "DROP": drop}
    try:
        result = subprocess.run(
            [checker, bundle], env=environment, capture_output=True, text=True, check=False, timeout=seconds
        )
    except subprocess.TimeoutExpired:
        return "none", set()
    verdict = {0: "valid", 1: "invalid"}.get(result.returncode, "none")
    return verdict, set(re.findall(r"^guard (\S+)$", result.stderr, re.MULTILINE))


def trials(checker: Path, bundle: Path, expected: str | None) -> list[Trial]:
    """One for each switch that the bundle reaches."""
    verdict, reached = run(checker, bundle, "", PATIENT)
    if verdict == "none" or expected not in (None, verdict):
        sys.exit(f"{bundle}: with nothing dropped, the verdict is {verdict}")
    return [Trial(bundle, switch, "invalid" if verdict == "valid" else "valid") for switch in sorted(reached)]


def caught(checker: Path, all_trials: list[Trial]) -> set[str]:
    """The switches that turn the verdict of some bundle round."""
    found: set[str] = set()
    for seconds in (HASTY, PATIENT):
        for bundle, switch, opposite in all_trials:
            if switch not in found and run(checker, bundle, switch, seconds)[0] == opposite:
                found.add(switch)
    return found


def report(checker: Path, all_guards: dict[str, Guard], candidates: list[Path]) -> bool:
    """Prints what no bundle catches, and tells whether all of that has a reason."""
    everything = all_guards | {name: Guard(edit.file, name) for name, edit in FAULTS.items()}
    with tempfile.TemporaryDirectory() as scratch:
        vectors = unpack(Path(scratch), []).items()
        of_vectors = [trial for bundle, verdict in vectors for trial in trials(checker, bundle, verdict)]
        left = everything.keys() - caught(checker, of_vectors)
    for bundle in candidates:
        found = caught(checker, trials(checker, bundle, None))
        print(f"{bundle} catches {', '.join(sorted(found)) or 'nothing'}")
        left -= found

    unexplained = 0
    for switch, (file, message) in everything.items():
        reasons = REASONS.get(file, {})
        reason = reasons.get(message) or reasons.get(EVERY)
        if switch in left:
            print(f"{switch}: {message}\n    {reason or 'OPEN: it has neither a vector nor a reason'}")
            unexplained += reason is None
        elif reason:
            print(f"{switch}: {message}\n    It has a vector, so take its entry out of REASONS.")
    for kind, switches in (("guards", all_guards.keys()), ("faults", FAULTS.keys())):
        print(f"{len(switches - left)} of {len(switches)} {kind} have a vector")
    print(f"Of the others, {len(left) - unexplained} have a reason and {unexplained} are open")
    return unexplained == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("bundle", nargs="*", type=Path, help="a further bundle, to try as a vector")
    candidates = parser.parse_args().bundle
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, "tree")
        shutil.copytree(REPOSITORY, tree, ignore=shutil.ignore_patterns("target", ".git", "vectors", "node_modules"))
        all_guards = guards(tree)
        add_switches(tree)
        checker = build(tree)
    sys.exit(0 if report(checker, all_guards, candidates) else 1)


if __name__ == "__main__":
    main()
