"""Prints the median time that `cek step PROGRAM` takes to redraw its screen at STEP."""

import os
import pty
import select
import statistics
import subprocess
import sys
import termios
import time


def drain(terminal: int, quiet: float) -> None:
    while select.select([terminal], [], [], quiet)[0]:
        os.read(terminal, 1 << 16)


def main(cek: str, program: str, step: str) -> None:
    terminal, inner = pty.openpty()
    termios.tcsetwinsize(inner, (24, 80))
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen([cek, "step", program], stdin=inner, stdout=inner, env=environment) as child:
        drain(terminal, 0.5)
        os.write(terminal, f"{step}g".encode())
        drain(terminal, 2)
        times = []
        for _ in range(200):
            started = time.perf_counter()
            os.write(terminal, b"\t")
            os.read(terminal, 1 << 16)
            times.append(time.perf_counter() - started)
            drain(terminal, 0.005)
        child.terminate()
    print(statistics.median(times))


main(*sys.argv[1:])
