//! The text screen with its pictures, as a terminal would show it.

use super::box_drawing;
use crate::picture::{
    Bitmap, Pixel, PixelSize, Rgb, Theme, VGA_CELL, draw_character, draw_vga_character,
};
use crate::terminal::{Compositor, Lattice, Strip, Terminal};
use crate::vt::{Attributes, Cell, Col, Color, Content, Line, LineSize, Mode, Screen, Underline};

/// The size of what [`draw_screen`] gives.
pub fn screen_pixels(screen: &Screen) -> PixelSize {
    let rows = screen.canvas_lines().len() + usize::from(screen.status_line().is_some());
    let cell = screen.cell_size();
    PixelSize::new(screen.size().cols * cell.width, rows * cell.height)
}

pub fn draw_screen(terminal: &Terminal, theme: Theme) -> Bitmap {
    let screen = terminal.screen();
    let (size, cell) = (screen.size(), screen.cell_size());
    let colors = if screen.is_set(Mode::ReverseScreen) {
        Theme { paper: theme.ink, ink: theme.paper }
    } else {
        theme
    };
    let status = screen.status_line();
    let lines: Vec<_> = screen.canvas_lines().into_iter().chain(&status).collect();
    let mut bitmap = Bitmap::filled(screen_pixels(screen), Pixel::CLEAR);
    let mut compositor = Compositor::new(theme);
    for (row, line) in lines.iter().enumerate() {
        bitmap.overlay(0, row * cell.height, &draw_line(line, screen, colors));
    }
    let mut row = 0;
    while row < lines.len() {
        let strip =
            Strip::leading(lines[row..].iter().map(|line| line.picture.as_deref()), size.cols);
        if let Some(strip) = &strip {
            bitmap.overlay(
                strip.cols.start.0 * cell.width,
                row * cell.height,
                &compositor.compose(strip, terminal, Lattice::pixels(cell, size.cols)),
            );
        }
        row += strip.map_or(1, |strip| strip.lines.len());
    }
    bitmap
}

fn draw_line(line: &Line, screen: &Screen, colors: Theme) -> Bitmap {
    let (cols, cell) = (screen.size().cols, screen.cell_size());
    let (across, down, top) = match line.size {
        LineSize::Single => (1, 1, 0),
        LineSize::DoubleWidth => (2, 1, 0),
        LineSize::DoubleHeightTop => (2, 2, 0),
        LineSize::DoubleHeightBottom => (2, 2, cell.height),
    };
    let mut bitmap =
        Bitmap::filled(PixelSize::new(cols * cell.width, cell.height), Pixel::opaque(colors.paper));
    for col in (0..line.cells().len()).map(Col) {
        let content = line.cell(col).content;
        if content != Content::WIDE_TAIL {
            let width = cell.width * across * (1 + usize::from(content.is_wide()));
            let glyph = draw_cell(
                line.cell(col),
                screen,
                PixelSize::new(width, cell.height * down),
                colors,
            );
            bitmap.overlay(
                col.0 * cell.width * across,
                0,
                &glyph.crop(0, top, PixelSize::new(width, cell.height)),
            );
        }
    }
    bitmap
}

fn draw_cell(cell: Cell, screen: &Screen, size: PixelSize, colors: Theme) -> Bitmap {
    let (attributes, mut text) = (cell.style.attributes, String::new());
    let resolve = |color: Color| color.rgb().or(color.index().map(Rgb::from_xterm_index));
    let mut ink = resolve(cell.style.foreground).unwrap_or(colors.ink);
    let mut paper = resolve(cell.style.background).unwrap_or(colors.paper);
    if attributes.contains(Attributes::INVERSE) {
        (ink, paper) = (paper, ink);
    }
    if attributes.contains(Attributes::DIM) {
        ink = paper.mix(ink, 150);
    }
    if !attributes.contains(Attributes::HIDDEN) {
        screen.symbols().push_text(cell.content, &mut text);
    }
    let character = text.chars().next().unwrap_or(' ');
    let theme = Theme { paper, ink };
    let of_dos = (size == VGA_CELL).then(|| draw_vga_character(character, theme)).flatten();
    let mut bitmap =
        of_dos.or_else(|| box_drawing::draw(character, size, theme)).unwrap_or_else(|| {
            draw_character(character, size, theme, attributes.contains(Attributes::BOLD))
        });
    let rules = [
        (attributes.underline() != Underline::None, size.height * 9 / 10),
        (attributes.contains(Attributes::STRIKE), size.height / 2),
        (attributes.contains(Attributes::OVERLINE), 0),
    ];
    for (_, y) in rules.into_iter().filter(|&(wanted, _)| wanted) {
        bitmap.fill(0, y, PixelSize::new(size.width, 1), Pixel::opaque(ink));
    }
    bitmap
}
