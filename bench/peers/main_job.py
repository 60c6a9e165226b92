"""What the peers of the main job share: the settings, the arguments and the report."""

import json
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

BUCKETS = 2**18
WORD = r"\w+"
SECTION_HEADER = r"\[[^\]\n]*\]"
# A song is a test row if its id is a multiple of this.
TEST_EVERY = 5


class MainJob:
    """One timed run, from the command line CORPUS.csv WORK_FOLDER CORES."""

    def __init__(self) -> None:
        self.corpus, self.folder, cores = sys.argv[1:]
        self.cores = int(cores)
        self.seconds: dict[str, float] = {}

    @contextmanager
    def timing(self, stage: str) -> Iterator[None]:
        began = time.monotonic()
        yield
        self.seconds[stage] = time.monotonic() - began

    def report(self, name: str, rows: int, accuracy: float) -> None:
        json.dump({"name": name, "rows": rows, "accuracy": accuracy, "seconds": self.seconds}, sys.stdout)
