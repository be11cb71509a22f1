//! The text screen as a stream that draws it again: DOS art if that is what it shows, and else UTF-8.

use std::io::Write;

use crate::host::write_cells;
use crate::source::{Kind, Replay, Sauce};
use crate::vt::{
    Attributes, Cell, Color, Content, LineSize, Mode, Model, Screen, Share, Size, Style,
    cp437_glyph, vga_color,
};

pub fn write(replay: &Replay) -> Vec<u8> {
    match (replay.terminal.screen(), &replay.source.kind) {
        (screen, Kind::Art(sauce)) => write_art(screen, sauce),
        (screen, _) if screen.setup().model == Model::Dos => write_art(screen, &Sauce::default()),
        (screen, _) => write_text(screen),
    }
}

fn write_text(screen: &Screen) -> Vec<u8> {
    let (size, mut out) = (screen.size(), b"\x1b[m".to_vec());
    if size != Size::STANDARD {
        let _ = write!(out, "\x1b[8;{};{}t", size.rows, size.cols);
    }
    if screen.is_set(Mode::ReverseScreen) {
        out.extend(b"\x1b[?5h");
    }
    let count =
        screen.lines().rposition(|line| !line.used_cells().is_empty()).map_or(0, |last| last + 1);
    for (row, line) in screen.lines().take(count).enumerate() {
        if line.size != LineSize::Single {
            out.extend(line.size.sequence());
        }
        write_line(line.used_cells(), screen, &mut out, |cells, out| {
            write_cells(cells, screen.symbols(), out)
        });
        if row + 1 < size.rows {
            out.extend(b"\r\n");
        }
    }
    out
}

fn write_art(screen: &Screen, sauce: &Sauce) -> Vec<u8> {
    let (lines, cols, mut out) = (screen.canvas_lines(), screen.size().cols, Vec::new());
    let blinks = lines
        .iter()
        .flat_map(|line| line.cells())
        .any(|cell| cell.style.attributes.contains(Attributes::BLINK));
    let glyph = |byte: u8| match screen.setup().dos.upper_half.zip(byte.checked_sub(0x80)) {
        Some((page, index)) => page[usize::from(index)],
        None => cp437_glyph(byte),
    };
    let mut pen = None;
    for line in &lines {
        write_line(line.used_cells(), screen, &mut out, |cells, out| {
            for cell in cells {
                if pen.replace(cell.style) != Some(cell.style) {
                    out.extend(dos_rendition(cell.style, !blinks).bytes());
                }
                let character = cell.content.character();
                out.push(
                    (b' '..=u8::MAX)
                        .chain(1..b' ')
                        .find(|&byte| Some(glyph(byte)) == character)
                        .unwrap_or(b' '),
                );
            }
        });
        // DOS has wrapped already after a full line.
        if line.used_cells().len() < cols {
            out.extend(b"\r\n");
        }
    }
    out.extend(b"\x1b[0m");
    sauce.append_to(&mut out, Size::new(cols, lines.len()), !blinks);
    out
}

/// Gives `write` the ordinary cells in runs, and each part of a large character after its sequence.
fn write_line(
    cells: &[Cell],
    screen: &Screen,
    out: &mut Vec<u8>,
    mut write: impl FnMut(&[Cell], &mut Vec<u8>),
) {
    let part = |cell: &Cell| screen.symbols().part(*cell);
    let mut is_large = false;
    let mut choose = |across: Share, down: Share, out: &mut Vec<u8>| {
        let was_large =
            std::mem::replace(&mut is_large, (across, down) != (Share::WHOLE, Share::WHOLE));
        if is_large || was_large {
            let _ = write!(out, "\x1b[0;{};{}V", across.number(), down.number());
        }
    };
    for run in cells.chunk_by(|one, next| part(one).or(part(next)).is_none()) {
        match part(&run[0]) {
            Some(part) => {
                choose(part.across, part.down, out);
                write(
                    &[Cell {
                        content: Content::narrow(part.character),
                        style: Style { extras: 0, ..run[0].style },
                    }],
                    out,
                );
            }
            None => {
                choose(Share::WHOLE, Share::WHOLE, out);
                write(run, out);
            }
        }
    }
    choose(Share::WHOLE, Share::WHOLE, out);
}

/// Bold brightens the foreground, and with iCE colours blinking the background.
fn dos_rendition(style: Style, has_ice_colors: bool) -> String {
    let color = |color: Color, base: u8, brightener: Option<u8>| match (
        (0..16).find(|&index| vga_color(index) == color),
        brightener,
        color.index(),
        color.rgb(),
    ) {
        (Some(index @ 0..8), ..) => format!(";{}", base + index),
        (Some(index), Some(brightener), ..) => format!(";{brightener};{}", base + index - 8),
        (.., Some(index), _) => format!(";{};5;{index}", base + 8),
        (.., Some(rgb)) => format!(";{};2;{};{};{}", base + 8, rgb.0, rgb.1, rgb.2),
        (.., None, None) => String::new(),
    };
    let blink = if style.attributes.contains(Attributes::BLINK) { ";5" } else { "" };
    let colors = color(style.foreground, 30, Some(1))
        + &color(style.background, 40, has_ice_colors.then_some(5));
    format!("\x1b[0{blink}{colors}m")
}
