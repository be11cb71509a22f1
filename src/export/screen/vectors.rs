//! The screen for SVG and PDF: letters as text, drawings as vectors, and the rest as pixels.

use super::box_drawing;
use super::pixels::{cell_theme, draw_line, screen_colors, screen_pixels};
use crate::export::vector::{self, Label, Paint, Plotter, rectangle};
use crate::picture::{Pixel, PixelSize, Rgb, Theme};
use crate::scene::{Compositor, LayerContent, PixelGrid, Scene, StripRule};
use crate::vt::{Attributes, Cell, Col, Content, Level, Line, LineSize, Model, Screen};

/// Shares of a cell's height.
const BASELINE: f32 = 0.77;
const CAP_HEIGHT: f32 = 0.58;
const ITALIC_SLANT: i8 = 12;

/// In the pixels of [`screen_pixels`].
pub fn plot_screen(scene: &Scene, theme: Theme, plotter: &mut impl Plotter) {
    let (screen, colors) = (scene.screen, screen_colors(scene.screen, theme));
    let (status, cell, size) = (screen.status_line(), screen.cell_size(), screen_pixels(screen));
    let lines: Vec<_> = screen.canvas_lines().into_iter().chain(&status).collect();
    let (grid, mut compositor) =
        (PixelGrid::pixels(cell, screen.size().cols), Compositor::new(theme));
    let mut layers = Vec::new();
    for (rows, strip) in StripRule::new(grid).walk(&lines) {
        let Some(strip) = strip else { continue };
        let corner = ((strip.cols.start.0 * cell.width) as f32, (rows.start * cell.height) as f32);
        let size = ((strip.width() * cell.width) as f32, (rows.len() * cell.height) as f32);
        layers.extend(
            compositor.layers(&strip, scene, grid).into_iter().map(|layer| (corner, size, layer)),
        );
    }
    let paper = Paint::plain(colors.paper);
    plotter.area(&[rectangle((0.0, 0.0), (size.width as f32, size.height as f32))], None, paper);
    for level in Level::ALL {
        for (row, line) in lines.iter().enumerate() {
            let top = (row * cell.height) as f32;
            match level {
                Level::BeneathBackgrounds => {}
                Level::BeneathText => plot_backgrounds(line, top, screen, colors, plotter),
                Level::AboveText => plot_text(line, top, scene, colors, plotter),
            }
        }
        for (corner, size, layer) in layers.iter().filter(|(.., layer)| layer.level == level) {
            plotter.begin_group(*corner, (1.0, 1.0), &[]);
            match &layer.content {
                LayerContent::Pixels(bitmap) => plotter.image(bitmap, (0.0, 0.0), *size),
                LayerContent::Page { page, viewport, theme: own, covered } => {
                    plotter.begin_group((0.0, 0.0), (1.0, 1.0), covered);
                    vector::plot_page(page, *viewport, own.unwrap_or(theme), plotter);
                    plotter.end_group();
                }
            }
            plotter.end_group();
        }
    }
}

fn plot_backgrounds(
    line: &Line,
    top: f32,
    screen: &Screen,
    colors: Theme,
    plotter: &mut impl Plotter,
) {
    let (cell, mut left) = (screen.cell_size(), 0.0);
    let paper = |own: &Cell| cell_theme(*own, colors).paper;
    for run in line.cells().chunk_by(|one, next| paper(one) == paper(next)) {
        let right = left + (run.len() * cell.width * line.size.scale().0) as f32;
        if paper(&run[0]) != colors.paper {
            let outline = rectangle((left, top), (right, top + cell.height as f32));
            plotter.area(&[outline], None, Paint::plain(paper(&run[0])));
        }
        left = right;
    }
}

/// Boxes, blocks, soft glyphs and letters of other sizes are drawn as pixels, with its text invisible on top.
fn plot_text(line: &Line, top: f32, scene: &Scene, colors: Theme, plotter: &mut impl Plotter) {
    let (screen, cell) = (scene.screen, scene.screen.cell_size());
    let (across, _, above) = line.size.scale();
    let (advance, height) = ((cell.width * across) as f32, cell.height as f32);
    let cells: Vec<_> =
        line.cells().iter().map(|&own| (own, is_drawn(own, line, screen))).collect();
    if cells.iter().any(|&(_, is_drawn)| is_drawn) {
        let mut pixels = draw_line(line, scene, colors);
        let size = PixelSize::new(cell.width * across, cell.height);
        for col in (0..screen.size().cols).filter(|&col| cells.get(col).is_none_or(|cell| !cell.1))
        {
            pixels.fill(col * size.width, 0, size, Pixel::CLEAR);
        }
        plotter.image(&pixels, (0.0, top), (pixels.size().width as f32, top + height));
    }
    let mut col = Col(0);
    // A wide character stands alone, since those of a label are evenly spaced.
    let is_narrow = |own: Cell| !own.content.is_wide() && own.content != Content::WIDE_TAIL;
    let goes_on = |one: &(Cell, bool), next: &(Cell, bool)| {
        (one.0.style, one.1) == (next.0.style, next.1) && is_narrow(one.0) && is_narrow(next.0)
    };
    for run in cells.chunk_by(goes_on) {
        let ((first, is_invisible), left) = (run[0], col.0 as f32 * advance);
        let has = |attribute| first.style.attributes.contains(attribute);
        let mut text = String::new();
        run.iter().for_each(|(own, _)| screen.symbols().push_text(own.content, &mut text));
        col = col + run.len();
        let usual = scene.bold_color.filter(|_| has(Attributes::BOLD)).unwrap_or(colors.ink);
        let ink = Paint::plain(cell_theme(first, Theme { ink: usual, ..colors }).ink);
        for y in first.rules(cell.height).filter(|_| !is_invisible).map(|y| top + y as f32) {
            plotter.area(&[rectangle((left, y), (col.0 as f32 * advance, y + 1.0))], None, ink);
        }
        if text.trim().is_empty() || has(Attributes::HIDDEN) || above > 0 {
            continue;
        }

        let indent = (text.len() - text.trim_start_matches(' ').len()) as f32 * advance;
        let label = Label {
            text: text.trim_matches(' ').to_owned(),
            origin: (left + indent, top + BASELINE * height),
            angle: 0,
            slant: if has(Attributes::ITALIC) { ITALIC_SLANT } else { 0 },
            advance,
            cap_height: CAP_HEIGHT * height,
            is_bold: has(Attributes::BOLD),
            is_invisible,
        };
        plotter.label(&label, ink);
    }
}

fn is_drawn(cell: Cell, line: &Line, screen: &Screen) -> bool {
    const PROBE: PixelSize = PixelSize::new(8, 8);
    let colors = Theme { paper: Rgb::BLACK, ink: Rgb::WHITE };
    line.size != LineSize::Single
        || screen.setup().model == Model::Dos
        || screen.draw_shape(cell, PROBE, colors).is_some()
        || cell
            .content
            .character()
            .is_some_and(|own| !own.is_ascii() && box_drawing::draw(own, PROBE, colors).is_some())
}
