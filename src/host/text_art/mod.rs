//! Pictures made of characters, for hosts that show nothing else.

mod labels;
mod shapes;

use std::collections::{HashMap, HashSet};

use super::{Capabilities, ColorDepth, Graphics};
use crate::picture::{Bitmap, Mean, Mosaic, Pixel, PixelSize, Rgb, Texture};
use crate::scene::{Compositor, PixelGrid, Scene, Strip};
use crate::vt::{Cell, Col, Color, Content, Line, Placement, Slices, Style};
use labels::{lay_out_labels, move_samples};
use shapes::{Shape, Shaper, scaled_to_parts};

/// A pixel this far from the paper's colour is ink.
const INK_DISTANCE: u32 = 9 * 40 * 40;

/// For each line of the strip, a cell for each of its columns.
pub fn draw(
    strip: &Strip,
    scene: &Scene,
    compositor: &mut Compositor,
    capabilities: Capabilities,
) -> Vec<Vec<Cell>> {
    let cells = PixelSize::new(strip.width(), strip.lines.len());
    let runs = strip.runs();
    let mut art = grid(cells, |_, _| Cell::BLANK);
    // The rasters are composed first, so that line art is told from a photograph only once.
    let mut of_rasters = None;
    for run in &runs {
        let of_page = draw_page(run.placement(), scene, compositor, capabilities);
        if of_page.is_none() && of_rasters.is_none() {
            let pixels = PixelGrid::pixels(capabilities.cell, capabilities.cols);
            let bitmap = compositor.compose_rasters(strip, scene, pixels);
            of_rasters = Some(draw_bitmap(bitmap, cells, capabilities));
        }
        for (line, slice) in (run.top..).zip(&run.slices) {
            for col in (0..cells.width).filter(|&col| slice.covers(strip.cols.start + col)) {
                let cell = match &of_page {
                    Some(page) => (strip.cols.start.0 + col)
                        .checked_add_signed(-slice.origin)
                        .and_then(|col| page.get(slice.row)?.get(col)),
                    None => of_rasters
                        .as_ref()
                        .map(|art| &art[line][col])
                        .filter(|&&cell| cell != Cell::BLANK),
                };
                art[line][col] = cell.copied().unwrap_or(art[line][col]);
            }
        }
    }
    art
}

fn draw_bitmap(mut bitmap: Bitmap, cells: PixelSize, capabilities: Capabilities) -> Vec<Vec<Cell>> {
    bitmap.harden(capabilities.paper());
    let (scaled, per_cell) =
        (|parts| scaled_to_parts(&bitmap, cells, parts), capabilities.graphics.dots());
    match (capabilities.graphics, line_art_paper(&bitmap)) {
        (graphics, Some(paper)) if graphics != Graphics::Blocks => {
            let dots = find_ink(
                &bitmap,
                paper,
                PixelSize::new(cells.width * per_cell.width, cells.height * per_cell.height),
            );
            let has_blocks = graphics != Graphics::Ascii && capabilities.depth != ColorDepth::None;
            let filled =
                if has_blocks { filled_areas(&bitmap, paper, cells) } else { HashSet::new() };
            let shapes = (!filled.is_empty()).then(|| in_shapes(&bitmap, cells, capabilities));
            grid(cells, |col, row| match shapes.as_ref().filter(|_| filled.contains(&(col, row))) {
                Some(shape) => shape(col, row),
                None => dot_cell(&dots, col, row, paper, capabilities),
            })
        }
        // Blocks are nothing without their colours.
        (Graphics::Braille | Graphics::Octants | Graphics::Sextants, None)
            if capabilities.depth == ColorDepth::None =>
        {
            let dots = dither(&scaled(per_cell), capabilities.theme.paper);
            grid(cells, |col, row| dot_cell(&dots, col, row, Pixel::CLEAR, capabilities))
        }
        (Graphics::Ascii, None) => {
            let shades = scaled(PixelSize::new(1, 1));
            grid(cells, |col, row| shaded_cell(shades.get(col, row), capabilities))
        }
        _ => grid(cells, in_shapes(&bitmap, cells, capabilities)),
    }
}

/// Gives each cell the block character and the two colours that are nearest to its pixels.
fn in_shapes(
    bitmap: &Bitmap,
    cells: PixelSize,
    capabilities: Capabilities,
) -> impl Fn(usize, usize) -> Cell {
    let mosaic = (!capabilities.has_few_blocks).then_some(capabilities.graphics.mosaic());
    let shaper = Shaper::new(bitmap, cells, mosaic);
    // The host's own colours are right for a page in its theme, but not for a photograph.
    let capabilities = Capabilities { host_colors: None, ..capabilities };
    move |col, row| {
        let Shape { character, ink, paper } = shaper.shape(col, row);
        colored(character, if character == ' ' { Pixel::CLEAR } else { ink }, paper, capabilities)
    }
}

/// The cells of line art that show no paper, as in a bar or a surface, and those around them.
fn filled_areas(bitmap: &Bitmap, paper: Pixel, cells: PixelSize) -> HashSet<(usize, usize)> {
    let (width, height) = (bitmap.size().width / cells.width, bitmap.size().height / cells.height);
    let is_filled = |&(col, row): &(usize, usize)| {
        (row * height..(row + 1) * height).all(|y| {
            bitmap.row(y)[col * width..][..width]
                .iter()
                .all(|&pixel| pixel != paper && pixel != Pixel::CLEAR)
        })
    };
    let near = |middle: usize| middle.saturating_sub(1)..=middle + 1;
    (0..cells.height)
        .flat_map(|row| (0..cells.width).map(move |col| (col, row)))
        .filter(is_filled)
        .flat_map(|(col, row)| near(col).flat_map(move |col| near(row).map(move |row| (col, row))))
        .collect()
}

/// The text of `line` with `art`, which starts at `left`, wherever the picture shows.
pub fn lay_over(line: &Line, slices: &Slices, left: Col, art: &[Cell]) -> Line {
    let mut line = Line::from_cells(line.cells().to_vec());
    for (col, &cell) in (left.0..).map(Col).zip(art).filter(|&(col, _)| slices.covers(col)) {
        let own = line.cell(col);
        if slices.lie_beneath(col, own) {
            tint(&mut line, slices, col, cell.style.background);
        } else if cell != Cell::BLANK || own == Cell::INHERITED {
            // A cell's background shows through the clear parts of a picture.
            let is_clear = cell.style.background == Color::DEFAULT && slices.outlive_text();
            let background = if is_clear { own.style.background } else { cell.style.background };
            line.fill(col..col + 1, Cell { style: Style { background, ..cell.style }, ..cell });
        }
    }
    line
}

/// The colour of each cell of `bitmap`, row by row.
pub fn tints(bitmap: &Bitmap, capabilities: Capabilities) -> Vec<Vec<Color>> {
    let (size, cell) = (bitmap.size(), capabilities.cell);
    let mut means = Texture::from(bitmap)
        .scaled(PixelSize::new(size.width / cell.width, size.height / cell.height));
    means.harden(capabilities.paper());
    let color = |&mean: &Pixel| colored(' ', Pixel::CLEAR, mean, capabilities).style.background;
    (0..means.size().height).map(|row| means.row(row).iter().map(color).collect()).collect()
}

/// Puts `color` behind the text in `col`, if that lies on a picture and has no background of its own.
pub fn tint(line: &mut Line, slices: &Slices, col: Col, color: Color) {
    let cell = line.cell(col);
    if slices.lie_beneath(col, cell) && !cell.has_background() {
        line.restyle(col..col + 1, |style| style.background = color);
    }
}

fn grid(size: PixelSize, cell: impl Fn(usize, usize) -> Cell) -> Vec<Vec<Cell>> {
    (0..size.height).map(|row| (0..size.width).map(|col| cell(col, row)).collect()).collect()
}

/// Vectors are drawn afresh on the grid of dots, and text is printed.
fn draw_page(
    placement: &Placement,
    scene: &Scene,
    compositor: &mut Compositor,
    capabilities: Capabilities,
) -> Option<Vec<Vec<Cell>>> {
    let mut image = compositor.draw_page(placement, scene, capabilities.dots())?;
    let (paper, dots) = (Pixel::opaque(image.paper), image.viewport.size);
    let per_cell = capabilities.graphics.dots();
    let size = PixelSize::new(dots.width / per_cell.width, dots.height / per_cell.height);
    let is_inked = |x, y| ![paper, Pixel::CLEAR].contains(&image.bitmap.get(x, y));
    let labels = lay_out_labels(&image.labels, image.viewport, capabilities.graphics, is_inked);
    move_samples(&labels, image.viewport, per_cell.height, &mut image.bitmap, paper);
    let mut page = grid(size, |col, row| dot_cell(&image.bitmap, col, row, paper, capabilities));
    for (col, row, label) in labels {
        page[row][col] = colored(label.character, Pixel::opaque(label.color), paper, capabilities);
    }
    Some(page)
}

/// The background of a picture that is mostly background.
fn line_art_paper(bitmap: &Bitmap) -> Option<Pixel> {
    let mut counts = HashMap::new();
    for run in bitmap.pixels().chunk_by(|a, b| a == b) {
        *counts.entry(run[0]).or_insert(0) += run.len();
    }
    let clear = counts.remove(&Pixel::CLEAR).unwrap_or(0);
    let opaque = bitmap.size().area() - clear;
    match counts.into_iter().max_by_key(|&(pixel, count)| (count, pixel.color())) {
        _ if clear > 4 * opaque => Some(Pixel::CLEAR),
        Some((paper, count)) if 4 * count >= 3 * opaque && count < opaque && is_sheet(bitmap) => {
            Some(paper)
        }
        _ => None,
    }
}

/// Whether the opaque pixels nearly fill their box. A flat logo's do not, and its colour is no paper.
fn is_sheet(bitmap: &Bitmap) -> bool {
    let widths = (0..bitmap.size().height)
        .map(|y| bitmap.row(y).iter().filter(|pixel| !pixel.is_clear()).count())
        .filter(|&width| width > 0);
    let (rows, widest, area) = widths
        .fold((0, 0, 0), |(rows, widest, area), width| (rows + 1, width.max(widest), area + width));
    10 * area >= 9 * rows * widest
}

/// Shrinks line art so that a thin line still makes a dot, where averaging would fade it.
fn find_ink(bitmap: &Bitmap, paper: Pixel, size: PixelSize) -> Bitmap {
    let is_ink =
        |color: &Rgb| paper.color().is_none_or(|paper| paper.distance(*color) > INK_DISTANCE);
    let whole = bitmap.size();
    let dot = |index: usize| {
        let (x, y) = (index % size.width, index / size.width);
        let columns = x * whole.width / size.width..(x + 1) * whole.width / size.width;
        let rows = y * whole.height / size.height..(y + 1) * whole.height / size.height;
        let pixels = rows.flat_map(|row| &bitmap.row(row)[columns.clone()]);
        let mut mean = Mean::default();
        mean.extend(pixels.filter_map(|pixel| pixel.color()).filter(is_ink));
        mean.color().map_or(paper, Pixel::opaque)
    };
    Bitmap::from_pixels(size, (0..size.area()).map(dot).collect())
}

/// Keeps more of the pixels the more they stand out from the paper.
fn dither(bitmap: &Bitmap, paper: Rgb) -> Bitmap {
    const BAYER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    let size = bitmap.size();
    let dot = |(index, &pixel): (usize, &Pixel)| {
        let threshold = 16 * BAYER[index / size.width % 4][index % size.width % 4] + 8;
        if pixel.over(paper).luma().abs_diff(paper.luma()) > threshold {
            pixel
        } else {
            Pixel::CLEAR
        }
    };
    Bitmap::from_pixels(size, bitmap.pixels().iter().enumerate().map(dot).collect())
}

fn dot_cell(
    dots: &Bitmap,
    col: usize,
    row: usize,
    paper: Pixel,
    capabilities: Capabilities,
) -> Cell {
    let per_cell = capabilities.graphics.dots();
    let pixels: [Pixel; 8] = std::array::from_fn(|index| match (index % 2, index / 2) {
        (x, y) if y < per_cell.height => dots.get(2 * col + x, row * per_cell.height + y),
        _ => paper,
    });
    let pattern = |order: [usize; 8]| {
        (0..8).map(|bit| u8::from(pixels[order[bit]] != paper) << bit).sum::<u8>()
    };
    // A cell has one colour. Curves are coloured and grids are not, so the most vivid dot wins.
    let vividness = |pixel: &Pixel| {
        let channels = pixel.over(Rgb::BLACK).channels();
        channels.iter().max().unwrap_or(&0) - channels.iter().min().unwrap_or(&0)
    };
    let Some(ink) = pixels.into_iter().filter(|&pixel| pixel != paper).max_by_key(vividness) else {
        return colored(' ', Pixel::CLEAR, paper, capabilities);
    };
    let (braille, blocks) = (pattern([0, 2, 4, 1, 3, 5, 6, 7]), pattern([0, 1, 2, 3, 4, 5, 6, 7]));
    let character = match capabilities.graphics {
        Graphics::Ascii => ascii_stroke(braille),
        Graphics::Blocks => Mosaic::Quadrants.character(quadrants(blocks)),
        Graphics::Octants | Graphics::Sextants => capabilities.graphics.mosaic().character(blocks),
        _ => char::from_u32(0x2800 + u32::from(braille)).unwrap_or(' '),
    };
    colored(character, ink, paper, capabilities)
}

/// The quadrants that hold any of these octants.
fn quadrants(octants: u8) -> u8 {
    let rows = octants | octants >> 2;
    rows & 0x03 | rows >> 2 & 0x0c
}

/// The ASCII character whose own dots differ least from a braille `pattern`.
fn ascii_stroke(pattern: u8) -> char {
    const SHAPES: [(char, u8); 18] = [
        ('.', 0x04),
        ('.', 0x20),
        ('.', 0x40),
        ('.', 0x80),
        ('\'', 0x01),
        ('\'', 0x08),
        ('-', 0x12),
        ('-', 0x24),
        ('_', 0xc0),
        ('"', 0x09),
        ('|', 0x47),
        ('|', 0xb8),
        ('/', 0x5c),
        ('\\', 0xa3),
        ('+', 0x57),
        ('+', 0xba),
        ('*', 0x36),
        ('#', 0xff),
    ];
    let nearest = SHAPES.into_iter().min_by_key(|(_, dots)| (dots ^ pattern).count_ones());
    nearest.map_or('*', |(character, _)| character)
}

fn shaded_cell(pixel: Pixel, capabilities: Capabilities) -> Cell {
    const RAMP: &[u8] = b" .:-=+*#%@";
    let contrast =
        pixel.over(capabilities.theme.paper).luma().abs_diff(capabilities.theme.paper.luma());
    colored(
        RAMP[usize::from(contrast) * RAMP.len() / 256].into(),
        pixel,
        Pixel::CLEAR,
        capabilities,
    )
}

fn colored(character: char, ink: Pixel, paper: Pixel, capabilities: Capabilities) -> Cell {
    let color = |pixel: Pixel, default: Option<Rgb>| match pixel.color() {
        Some(color) if Some(color) == default => Color::DEFAULT,
        Some(color) if capabilities.true_color => Color::direct(color),
        Some(color) => Color::indexed(color.nearest_xterm_index()),
        None => Color::DEFAULT,
    };
    let on_theme_paper = paper.color() == Some(capabilities.theme.paper);
    let defaults = capabilities
        .host_colors
        .filter(|host| on_theme_paper && host.paper == capabilities.theme.paper);
    let foreground = color(ink, defaults.map(|host| host.ink));
    let background = color(paper, defaults.map(|host| host.paper));
    Cell {
        content: Content::narrow(character),
        style: Style { foreground, background, ..Style::PLAIN },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ORANGE: Pixel = Pixel::opaque(Rgb(255, 165, 0));

    /// Orange where `is_inside`, with a black line across it.
    fn figure(is_inside: fn(usize, usize) -> bool) -> Bitmap {
        let pixel = |index: usize| match (index % 40, index / 40) {
            (x, y) if !is_inside(x, y) => Pixel::CLEAR,
            (_, 20) => Pixel::opaque(Rgb::BLACK),
            _ => ORANGE,
        };
        Bitmap::from_pixels(PixelSize::new(40, 40), (0..40 * 40).map(pixel).collect())
    }

    #[test]
    fn a_sheet_is_paper_even_if_it_does_not_fill_its_cells() {
        assert_eq!(line_art_paper(&figure(|x, y| x < 33 && y < 25)), Some(ORANGE));
    }

    #[test]
    fn a_bar_is_a_filled_area_and_a_line_is_not() {
        let (paper, ink) = (Pixel::opaque(Rgb::WHITE), Pixel::opaque(Rgb::BLACK));
        let mut bitmap = Bitmap::filled(PixelSize::new(100, 100), paper);
        bitmap.fill(0, 90, PixelSize::new(100, 3), ink);
        bitmap.fill(27, 15, PixelSize::new(16, 30), ink);
        let around_the_bar = (2..=4).flat_map(|col| (0..=2).map(move |row| (col, row)));
        assert_eq!(filled_areas(&bitmap, paper, PixelSize::new(10, 5)), around_the_bar.collect());
    }

    #[test]
    fn a_flat_shape_on_nothing_is_not_paper() {
        assert_eq!(line_art_paper(&figure(|x, y| x.abs_diff(20) + y.abs_diff(20) < 20)), None);
    }
}
