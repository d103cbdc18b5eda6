"""Ticks a second of the NumPy model that `beeball new` writes. The aim is 60 with 2,000 animals.

python benchmarks/own_model.py [ANIMALS ...]
"""

import sys
import tempfile
from pathlib import Path
from time import perf_counter, process_time

import beeball
from beeball.modelling.template import new_model

_GATHERING, _TIMED = 600, 300  # ticks: the animals are timed once they have crowded together


def main(counts: list[int]) -> None:
    print("animals   ticks/s   ms of CPU a tick")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "moths.py")
        file.write_text(new_model(file), encoding="utf-8")
        for count in counts:
            show = beeball.load(file, overrides={"groups.moths.count": count})
            show.advance(ticks=_GATHERING)
            wall, cpu = perf_counter(), process_time()
            show.advance(ticks=_TIMED)
            print(f"{count:7,}{_TIMED / (perf_counter() - wall):10.0f}{1000 * (process_time() - cpu) / _TIMED:19.2f}")


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [300, 2000])
