#!/usr/bin/env python3
"""Compares tekwrap's pictures in characters with chafa's, by PSNR against the original.

    benches/text_pictures.py TEKWRAP FOLDER IMAGE...

Needs Pillow, NumPy and chafa 1.16 or later. Both get 80x24 cells, and `render --screen` draws what
each printed. FOLDER gets the original, ours and chafa's side by side.
"""

import base64
import fcntl
import io
import os
import pty
import struct
import subprocess
import sys
import termios

import numpy
from PIL import Image

COLS, ROWS = 80, 24
SYMBOLS = {"octants": "space+block+octant", "sextants": "space+block+sextant", "braille": "space+block"}


def printed_by_tekwrap(tekwrap, graphics, image, folder):
    png = io.BytesIO()
    image.save(png, "PNG")
    with open(f"{folder}/stream", "wb") as stream:
        keys = f"a=T,f=100,q=2,c={COLS},r={ROWS}".encode()
        stream.write(b"\x1b_G" + keys + b";" + base64.b64encode(png.getvalue()) + b"\x1b\\")
    master, slave = pty.openpty()
    size = struct.pack("4H", ROWS + 2, COLS, COLS * 10, (ROWS + 2) * 20)
    fcntl.ioctl(slave, termios.TIOCSWINSZ, size)
    variables = {"TERM": "xterm-256color", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}
    child = subprocess.Popen(
        [tekwrap, "--graphics", graphics, "/bin/cat", stream.name],
        stdin=slave, stdout=slave, stderr=slave, env=variables, start_new_session=True,
    )
    os.close(slave)
    printed = b""
    try:
        while True:
            printed += os.read(master, 1 << 16)
    except OSError:
        child.wait()
        return printed


def printed_by_chafa(graphics, image, folder):
    image.save(f"{folder}/input.png")
    options = f"-f symbols -c full -w 9 --stretch -s {COLS}x{ROWS} --symbols {SYMBOLS[graphics]}"
    printed = subprocess.check_output(["chafa", *options.split(), f"{folder}/input.png"])
    return printed.replace(b"\n", b"\r\n")


def drawn(tekwrap, printed, folder):
    options = f"render - --screen --theme dark --cells {COLS}x{ROWS + 2} -o".split()
    subprocess.run([tekwrap, *options, f"{folder}/screen.png"], input=printed, check=True)
    screen = Image.open(f"{folder}/screen.png").convert("RGB")
    return screen.crop((0, 0, screen.width, screen.height * ROWS // (ROWS + 2)))


def psnr(image, original):
    error = numpy.asarray(image, float) - numpy.asarray(original, float)
    return 10 * numpy.log10(255**2 / (error**2).mean())


def main(tekwrap, folder, *paths):
    for path in paths:
        name = os.path.splitext(os.path.basename(path))[0]
        image = Image.open(path).convert("RGB").resize((COLS * 10, ROWS * 20), Image.LANCZOS)
        figures = []
        for graphics in SYMBOLS:
            ours = drawn(tekwrap, printed_by_tekwrap(tekwrap, graphics, image, folder), folder)
            theirs = drawn(tekwrap, printed_by_chafa(graphics, image, folder), folder)
            original = image.resize(ours.size)
            figures.append(f"{graphics} {psnr(ours, original):.2f} / {psnr(theirs, original):.2f}")
            sheet = numpy.hstack([numpy.asarray(part) for part in (original, ours, theirs)])
            Image.fromarray(sheet).save(f"{folder}/{name}-{graphics}.png")
        print(f"{name:20}", "   ".join(figures))


if __name__ == "__main__":
    main(*sys.argv[1:])
