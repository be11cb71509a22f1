#!/usr/bin/env python3
"""Measures how well tekwrap reads labels that were drawn as strokes.

    benches/labels.py TEKWRAP [PLOTS [SEED]]

Needs plotutils, PLplot's library and PGPLOT's; PGPLOT_LIBRARY names libcpgplot.so if the loader does
not find it. Packaged PGPLOT and PLplot have no Tek driver, so their PostScript and xfig vectors are
rounded to the addresses that such a driver has.
"""

import collections
import ctypes
import html
import math
import os
import random
import re
import subprocess
import sys
import tempfile

WORDS = """Flux density Wavelength (nm) Time [s] Intensity Voltage Current Pressure Temperature (K) log
Frequency Amplitude Phase Velocity km/s Radius Mass NGC 1275 Sample 3B Run 17 vs. of the and at Power
Spectrum Residuals Counts Energy (keV) Depth Height Signal Noise Ratio 95% Model Fit T=300 Jy Index
Quality Zenith Oxygen Yield, Distance Error Weight Luminosity Age: Gain (dB) X-ray Light curve""".split()
SMALL = str.maketrans("0123456789-+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺")
POINTS = 40


def make_plot(rng):
    def axis():
        span = rng.uniform(1, 10) * 10 ** rng.choice([-7, -4, -2, -1, 0, 0, 0, 1, 1, 2, 3, 6, 12])
        low = span * rng.choice([0, 0, -0.5, rng.uniform(-2, 2)])
        return low, low + span

    def title(most):
        return " ".join(rng.choice(WORDS) for _ in range(rng.randint(1, most)))

    x, y = axis(), axis()
    xs = [x[0] + (x[1] - x[0]) * index / (POINTS - 1) for index in range(POINTS)]
    titles = [rng.choice([title(3), title(3), "x", "t"]), rng.choice([title(3), title(3), "y"]), title(5)]
    return x, y, xs, [rng.uniform(*y) for _ in xs], titles, rng.randrange(1, 32)


def raised(text, up, down):
    pattern = re.escape(up) + "(.*?)" + re.escape(down)
    return re.sub(pattern, lambda found: found[1].translate(SMALL), text)


def plotutils(plot, font, device, _):
    _, _, xs, ys, titles, marker = plot
    data = "".join(f"{x} {y}\n" for x, y in zip(xs, ys)).encode()
    options = ["-F", font, "-X", titles[0], "-Y", titles[1], "-L", titles[2], "-S", str(marker)]

    def graph(*format):
        command = ["graph", "-T", *format, *options]
        return subprocess.run(command, input=data, capture_output=True, env={"TERM": "dumb"}).stdout

    texts = re.findall(r"^T..(.*)", graph("meta", "-O").decode(), re.M)
    return graph(device), [raised(text, r"\sp", r"\ep").replace(r"\r6\mu", "×") for text in texts]


def as_tek(lines, page, width):
    """Scales to `width` addresses. 768 is a VT125's screen, which is sent as ReGIS."""
    scale = min(width / page[0], (460 if width == 768 else width * 780 / 1024) / page[1])
    lines = [[(round(x * scale), round(y * scale)) for x, y in line] for line in lines]
    if width == 768:
        strokes = ("P" + "V".join(f"[{x},{479 - y}]" for x, y in line) for line in lines)
        return f"\x1bPpS(E){''.join(strokes)}\x1b\\".encode()

    def address(x, y):
        x, y = x * 4096 // width, y * 4096 // width
        return bytes([32 | y >> 7, 96 | y % 4 * 4 | x % 4, 96 | y >> 2 & 31, 32 | x >> 7, 64 | x >> 2 & 31])

    return b"\x1b\x0c" + b"".join(b"\x1d" + b"".join(address(*at) for at in line) for line in lines)


def pgplot(plot, font, width, folder):
    (x, y, xs, ys, titles, marker), real = plot, ctypes.c_float
    pg = ctypes.CDLL(os.environ.get("PGPLOT_LIBRARY", "libcpgplot.so"))
    os.environ["PGPLOT_PS_MARKERS"] = "NO"
    pg.cpgopen(f'"{folder}/plot.ps"/PS'.encode())
    pg.cpgscf(font)
    pg.cpgenv(*map(real, x + y), 0, -2)
    texts, steps = list(titles), []
    for low, high in (x, y):
        power = math.floor(math.log10((high - low) / 3))
        digit = max(digit for digit in (1, 2, 5) if digit * 10**power <= (high - low) / 3)
        steps.append(digit * 10**power)
        for count in range(math.ceil(low / steps[-1]), math.floor(high / steps[-1]) + 1):
            text, length = ctypes.create_string_buffer(40), ctypes.c_int(39)
            pg.cpgnumb(count * digit, power, 0, text, ctypes.byref(length))
            texts.append(raised(text.value.decode(), r"\u", r"\d").replace(r"\x", "×"))
    pg.cpgbox(b"BCNST", real(steps[0]), 0, b"BCNST", real(steps[1]), 0)
    pg.cpglab(*(title.encode() for title in titles))
    arrays = [(real * POINTS)(*values) for values in (xs, ys)]
    pg.cpgline(POINTS, *arrays)
    pg.cpgpt(POINTS, *arrays, marker)
    pg.cpgclos()
    lines, body = [], open(f"{folder}/plot.ps").read().split("%%EndPageSetup")[1]
    for numbers, operator in re.findall(r"((?:-?\d+\s+)+)([LCD])\b", body):
        numbers = [int(number) for number in numbers.split()]
        if operator != "C":
            lines.append([tuple(numbers[-2:])])
        step = {"L": numbers[-4:-2], "C": numbers[-2:], "D": (0, 0)}[operator]
        lines[-1].append((lines[-1][-1][0] + step[0], lines[-1][-1][1] + step[1]))
    return as_tek(lines, (10500, 7800), width), texts


def plplot(plot, font, width, folder):
    (x, y, xs, ys, titles, marker), real = plot, ctypes.c_double
    pl = ctypes.CDLL("libplplot.so.17")
    for device in ("svg", "xfig"):
        pl.c_plsdev(device.encode())
        pl.c_plsfnam(f"{folder}/plot.{device}".encode())
        pl.c_plinit()
        pl.c_plfontld(1)
        pl.c_plfont(font)
        pl.c_plenv(*map(real, x + y), 0, 0)
        pl.c_pllab(*(title.encode() for title in titles))
        arrays = [(real * POINTS)(*values) for values in (xs, ys)]
        pl.c_plline(POINTS, *arrays)
        if device == "xfig":
            pl.c_plpoin(POINTS, *arrays, marker)
        pl.c_plend()
    texts = re.findall(r"<text[^>]*>(.*?)</text>", open(f"{folder}/plot.svg").read(), re.S)
    texts = [html.unescape(re.sub("<[^>]*>", "", text.strip())) for text in texts]
    texts = [re.sub(r"(?<=^\(x10)-?\d+", lambda power: power[0].translate(SMALL), text) for text in texts]
    lines = []
    for figure in re.split(r"^2 1 .*\n", open(f"{folder}/plot.xfig").read(), flags=re.M)[1:]:
        numbers = [int(number) for number in figure.split()]
        lines.append([(x, 9921 - y) for x, y in zip(numbers[::2], numbers[1::2])])
    return as_tek(lines, (14032, 9921), width), texts


def read_labels(tekwrap, stream, folder):
    subprocess.run([tekwrap, "render", "-", "-o", f"{folder}/read.svg"], input=stream, check=True)
    texts = re.findall(r'fill-opacity="0"[^>]*>([^<]*)', open(f"{folder}/read.svg").read())
    return [html.unescape(text) for text in texts]


def measure(tekwrap, producer, font, device, plots, folder):
    tally = collections.Counter()
    for plot in plots:
        stream, texts = producer(plot, font, device, folder)
        found = read_labels(tekwrap, stream, folder)
        for text in texts:
            kind = "titles" if text in plot[4] else "ticks"
            tally[kind] += 1
            if text in found:
                found.remove(text)
                tally[kind, "right"] += 1
            elif os.environ.get("VERBOSE"):
                print("  missed", repr(text))
        tally["wrong"] += len(found)
        for text in found:
            print("  wrong", repr(text))
    shares = (f"{tally[kind, 'right'] / tally[kind]:7.1%} of {tally[kind]:4} {kind}" for kind in ("ticks", "titles"))
    print(f"{producer.__name__:10}{font:<13}{device:<6}", *shares, f"{tally['wrong']:3} wrong")


def main(tekwrap, count="50", seed="1"):
    rng = random.Random(int(seed))
    kinds = [(plotutils, font, device) for font in ("HersheySerif", "HersheySans") for device in ("tek", "regis")]
    kinds += [(pgplot, font, width) for font in (1, 2) for width in (4096, 1024, 768)]
    kinds += [(plplot, font, 1024) for font in (1, 2)]
    with tempfile.TemporaryDirectory() as folder:
        for kind in kinds:
            measure(tekwrap, *kind, [make_plot(rng) for _ in range(int(count))], folder)


if __name__ == "__main__":
    main(*sys.argv[1:])
