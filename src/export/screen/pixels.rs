//! The screen as pixels.

use super::box_drawing;
use crate::picture::{Bitmap, Pixel, PixelSize, Rgb, Theme, draw_character};
use crate::scene::{Compositor, PixelGrid, Scene, StripRule};
use crate::vt::{Attributes, Cell, Col, Content, Level, Line, Mode, Model, Screen};

/// The size of what [`draw_screen`] gives.
pub fn screen_pixels(screen: &Screen) -> PixelSize {
    let rows = screen.canvas_lines().len() + usize::from(screen.status_line().is_some());
    let cell = screen.cell_size();
    PixelSize::new(screen.size().cols * cell.width, rows * cell.height)
}

pub fn draw_screen(scene: &Scene, theme: Theme) -> Bitmap {
    let screen = scene.screen;
    let (size, cell) = (screen.size(), screen.cell_size());
    let colors = screen_colors(screen, theme);
    let status = screen.status_line();
    let lines: Vec<_> = screen.canvas_lines().into_iter().chain(&status).collect();
    let mut bitmap = Bitmap::filled(screen_pixels(screen), Pixel::CLEAR);
    let mut compositor = Compositor::new(theme);
    for (row, line) in lines.iter().enumerate() {
        bitmap.overlay(0, row * cell.height, &draw_line(line, scene, colors));
    }
    let grid = PixelGrid::pixels(cell, size.cols);
    for (rows, strip) in StripRule::new(grid).walk(&lines) {
        let Some(strip) = strip else { continue };
        let (left, top) = (strip.cols.start.0 * cell.width, rows.start * cell.height);
        let covered = || {
            let cols = (strip.cols.start.0..strip.cols.end.0).map(Col);
            let rows =
                rows.clone().zip(&strip.lines).filter(|(_, slices)| slices.reach_beneath_text());
            let cells = rows.flat_map(move |(row, slices)| {
                cols.clone().filter(|&col| slices.covers(col)).map(move |col| (row, col))
            });
            cells.map(|(row, col)| (col.0 * cell.width, row * cell.height, lines[row].cell(col)))
        };
        let fill = |(x, y, own): (usize, usize, Cell), bitmap: &mut Bitmap| {
            bitmap.fill(x, y, cell, Pixel::opaque(cell_theme(own, colors).paper))
        };
        // Cells with a picture beneath their text are built up again, part by part.
        for level in Level::ALL {
            match level {
                Level::BeneathBackgrounds => covered().for_each(|place| fill(place, &mut bitmap)),
                Level::BeneathText => covered()
                    .filter(|(.., own)| own.has_background())
                    .for_each(|place| fill(place, &mut bitmap)),
                Level::AboveText => covered()
                    .for_each(|(x, y, own)| bitmap.overlay(x, y, &draw_ink(own, screen, colors))),
            }
            match compositor.compose_level(&strip, level, scene, grid) {
                // Only Kitty's images do.
                Some(pictures) if strip.lines[0].outlive_text() => {
                    bitmap.overlay_in_linear_light(left, top, &pictures)
                }
                Some(pictures) => bitmap.overlay(left, top, &pictures),
                None => {}
            }
        }
    }
    bitmap
}

pub fn screen_colors(screen: &Screen, theme: Theme) -> Theme {
    if screen.is_set(Mode::ReverseScreen) {
        Theme { paper: theme.ink, ink: theme.paper }
    } else {
        theme
    }
}

/// The cell's character on clear pixels.
fn draw_ink(cell: Cell, screen: &Screen, colors: Theme) -> Bitmap {
    if cell.style.attributes.contains(Attributes::HIDDEN) {
        return Bitmap::default();
    }
    let (size, ink) = (screen.cell_size(), cell_theme(cell, colors).ink);
    let size = PixelSize::new(size.width << usize::from(cell.content.is_wide()), size.height);
    let coverage = draw_cell(cell, screen, size, Theme { paper: Rgb::BLACK, ink: Rgb::WHITE });
    let pixel = |pixel: &Pixel| Pixel::new(ink, pixel.over(Rgb::BLACK).luma());
    Bitmap::from_pixels(size, coverage.pixels().iter().map(pixel).collect())
}

pub fn draw_line(line: &Line, scene: &Scene, colors: Theme) -> Bitmap {
    let screen = scene.screen;
    let bold_colors = Theme { ink: scene.bold_color.unwrap_or(colors.ink), ..colors };
    let (cols, cell) = (screen.size().cols, screen.cell_size());
    let (across, down, above) = line.size.scale();
    let mut bitmap =
        Bitmap::filled(PixelSize::new(cols * cell.width, cell.height), Pixel::opaque(colors.paper));
    for col in (0..line.cells().len()).map(Col) {
        let content = line.cell(col).content;
        if content != Content::WIDE_TAIL {
            let width = cell.width * across * (1 + usize::from(content.is_wide()));
            let is_bold = line.cell(col).style.attributes.contains(Attributes::BOLD);
            let glyph = draw_cell(
                line.cell(col),
                screen,
                PixelSize::new(width, cell.height * down),
                cell_theme(line.cell(col), if is_bold { bold_colors } else { colors }),
            );
            bitmap.overlay(
                col.0 * cell.width * across,
                0,
                &glyph.crop(0, above * cell.height, PixelSize::new(width, cell.height)),
            );
        }
    }
    bitmap
}

pub fn cell_theme(cell: Cell, colors: Theme) -> Theme {
    cell.colors(colors, Rgb::from_xterm_index)
}

fn draw_cell(cell: Cell, screen: &Screen, size: PixelSize, theme: Theme) -> Bitmap {
    if let Some(bitmap) = screen.draw_shape(cell, size, theme) {
        return bitmap;
    }
    let (character, setup) = (screen.symbols().first_character(cell.content), screen.setup());
    let is_bold = cell.style.attributes.contains(Attributes::BOLD);
    let card = (setup.model == Model::Dos).then_some(setup.dos.font);
    let mut bitmap = (card.and_then(|card| card.draw(character, size, size.into(), theme)))
        .or_else(|| box_drawing::draw(character, size, theme))
        .unwrap_or_else(|| draw_character(character, size, size.into(), theme, is_bold));
    cell.draw_rules(theme.ink, &mut bitmap);
    bitmap
}
