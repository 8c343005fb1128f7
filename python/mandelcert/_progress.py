"""What a user sees while the prover works."""

import sys
import time

# Work that ends within so many seconds shows no progress.
QUIET = 1.0


class Progress:
    """Prints the prover's notes, and rewrites one line on standard error."""

    def __init__(self, is_shown: bool) -> None:
        self.is_shown = is_shown
        self.next_time = time.monotonic() + QUIET
        self.line = ""

    def __call__(self, notes: list[str], task: str, share: float | None) -> None:
        if not self.is_shown:
            return
        for note in notes:
            if note.startswith("note:"):
                self.show("")
                print(note, file=sys.stderr)
        if task and time.monotonic() >= self.next_time:
            # A log keeps every line, and a notebook or a terminal only the last.
            is_rewritten = sys.stderr.isatty() or "ipykernel" in sys.modules
            self.next_time = time.monotonic() + (0.2 if is_rewritten else 10.0)
            self.show(task if share is None else f"{task}: {100 * share:.0f} %")

    def show(self, line: str) -> None:
        if line != self.line:
            print(f"\r{line.ljust(len(self.line))}", end="" if line else "\r", file=sys.stderr, flush=True)
            self.line = line
