"""How long a customer list takes to read, and how much `vrpcore solve` adds to its time limit."""

import csv
import io
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import openpyxl

from vrpcore.io import read_bytes

HEADER = ["Order ID", "Name", "Latitude", "Longitude", "Peso (kg)", "From", "To", "Address"]
Rows = list[list[str | float]]


def made_up(size: int) -> Rows:
    chance = random.Random(size)
    rows: Rows = [[*HEADER]]
    for number in range(size):
        lat, lon = round(chance.gauss(40.42, 0.03), 6), round(chance.gauss(-3.7, 0.04), 6)
        load, hour = round(chance.uniform(1, 90), 2), chance.randint(8, 14)
        window = f"{hour}:{chance.randrange(60):02d}", f"{hour + 4}:00"
        rows.append([f"{number:05d}", f"Café {number}", lat, lon, load, *window, f"Calle {number}"])
    return rows


def as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows([str(c).replace(".", ",") for c in r] for r in rows)
    return text.getvalue().encode("cp1252")


def as_xlsx(rows: Rows) -> bytes:
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def best_of_three(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def main() -> None:
    print("| format | 1,000 rows | 10,000 rows |\n|---|---|---|")
    for name, save in (("CSV", as_csv), ("XLSX", as_xlsx)):
        times = [best_of_three(partial(read_bytes, save(made_up(n)), "")) for n in (1000, 10_000)]
        print(f"| {name} | {times[0]:.2f} s | {times[1]:.2f} s |")
    with tempfile.TemporaryDirectory() as folder:
        for size in (100, 10_000):
            path = Path(folder, "list.csv")
            path.write_bytes(as_csv(made_up(size)))
            command = [sys.executable, "-m", "vrpcore", "solve", str(path), "--seconds", "2"]
            took = best_of_three(partial(subprocess.run, command, check=True, capture_output=True))
            print(f"solve adds {took - 2:.1f} s to its limit, with {size:,} customers")


if __name__ == "__main__":
    main()
