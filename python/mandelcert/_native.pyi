from collections.abc import Callable
from os import PathLike

__version__: str

class Unproved(Exception): ...

class Bundle:
    spots: list[list[list[int]]] | None
    notes: list[str]
    def json(self) -> str: ...
    def export(self) -> bytes: ...
    def wrong_pixels(self) -> list[tuple[list[int], bool]]: ...
    def save(self, directory: str | PathLike[str], force: bool) -> None: ...

def run(
    command: str,
    settings: dict[str, str],
    directory: str | PathLike[str],
    report: Callable[[list[str], str, float | None], None],
) -> Bundle: ...
