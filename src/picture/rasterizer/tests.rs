use super::*;
use crate::picture::{Dash, Ink, Pattern, Pixel, PixelSize, TextSize, Zoom};

fn line(from: (u16, u16), to: (u16, u16)) -> Element {
    Element::Line(Point::new(from.0, from.1), Point::new(to.0, to.1))
}

fn with(operation: Operation) -> Pen {
    Pen { operation, ..Pen::default() }
}

fn drawing(elements: &[(Pen, Element)]) -> Drawing {
    let mut drawing = Drawing::default();
    elements.iter().for_each(|(pen, element)| drawing.draw(pen, *element));
    drawing
}

fn raster(drawing: &Drawing, finish: Finish) -> Rasterizer {
    Rasterizer::new(drawing, Viewport::fit(Point::DOTS, Viewport::DOT_ASPECT), Theme::LIGHT, finish)
}

fn bitmap(elements: &[(Pen, Element)]) -> Bitmap {
    raster(&drawing(elements), Finish::Smooth).to_bitmap()
}

fn inked(elements: &[(Pen, Element)]) -> Vec<Rgb> {
    bitmap(elements)
        .pixels()
        .iter()
        .filter_map(|p| p.color())
        .filter(|&c| c != Rgb::WHITE)
        .collect()
}

/// The top left corner, with `#` for ink.
fn corner(bitmap: &Bitmap, size: PixelSize) -> Vec<String> {
    let mark = |x, y| if bitmap.get(x, y).color() == Some(Rgb::WHITE) { '.' } else { '#' };
    (0..size.height).map(|y| (0..size.width).map(|x| mark(x, y)).collect()).collect()
}

/// A closed curve of short vectors with some text and a fill.
fn scribble(pen: Pen) -> Vec<(Pen, Element)> {
    let at = |step: u16| {
        let (sin, cos) = (f32::from(step % 300) * std::f32::consts::TAU / 300.0).sin_cos();
        ((1000.0 + 300.0 * cos) as u16, (1000.0 + 200.0 * sin) as u16)
    };
    let curve = (0..300).map(|step| line(at(step), at(step + 1)));
    let rest = [
        Element::Glyph(Point::new(2000, 2000), 'R'),
        Element::Rectangle(Point::new(3000, 100), Point::new(3300, 400)),
    ];
    curve.chain(rest).map(|element| (pen, element)).collect()
}

const TOP_ROW: Element = Element::Line(Point::new(0, 3119), Point::new(4095, 3119));
const WHOLE_PAGE: Element = Element::Rectangle(Point::new(0, 0), Point::new(4095, 3119));

#[test]
fn an_axis_is_one_crisp_row_of_pixels() {
    assert_eq!(inked(&[(Pen::default(), line((0, 1003), (4095, 1003)))]), [Rgb::BLACK; 640]);
}

#[test]
fn a_slope_is_antialiased() {
    let mut shades = inked(&[(Pen::default(), line((0, 0), (4000, 900)))]);
    shades.sort();
    shades.dedup();
    assert!(shades.len() > 10);
}

#[test]
fn erasing_and_xor_take_a_drawing_away_without_a_trace() {
    let black = Pen { ink: Ink::Indexed(0), ..Pen::default() };
    let (draw, xor) = (with(Operation::Draw), with(Operation::Xor));
    for (first, second) in [(draw, with(Operation::Erase)), (draw, black), (draw, xor), (xor, xor)]
    {
        assert!(inked(&scribble(first)).len() > 2000);
        assert_eq!(inked(&[scribble(first), scribble(second)].concat()), []);
    }
}

#[test]
fn xor_twice_restores_what_was_beneath() {
    let red = Pen { ink: Ink::Indexed(1), fill: Pattern([0x0f; 8]), ..Pen::default() };
    let beneath = vec![(red, WHOLE_PAGE), (Pen::default(), line((0, 0), (2000, 2100)))];
    let once = [beneath.clone(), scribble(with(Operation::Xor))].concat();
    assert!(bitmap(&once) != bitmap(&beneath));
    assert!(bitmap(&[once, scribble(with(Operation::Xor))].concat()) == bitmap(&beneath));
}

#[test]
fn patterns_start_at_their_lowest_bit() {
    let pen = Pen { dash: Dash(0b1011), fill: Pattern([1, 2, 0, 0, 0, 0, 0, 0]), ..Pen::default() };
    assert_eq!(corner(&bitmap(&[(pen, TOP_ROW)]), PixelSize::new(20, 1)), ["##.#............##.#"]);
    assert_eq!(
        corner(&bitmap(&[(pen, WHOLE_PAGE)]), PixelSize::new(10, 3)),
        ["#.......#.", ".#.......#", ".........."]
    );
}

#[test]
fn overwriting_erases_the_gaps_of_a_pattern() {
    let pen = Pen { dash: Dash(0x0f0f), fill: Pattern([0x0f; 8]), ..with(Operation::Overwrite) };
    for element in [TOP_ROW, WHOLE_PAGE] {
        let bitmap = bitmap(&[(Pen::default(), WHOLE_PAGE), (pen, element)]);
        assert_eq!(corner(&bitmap, PixelSize::new(12, 1)), ["####....####"]);
    }
}

#[test]
fn a_dash_pattern_runs_on_through_short_vectors() {
    let pen = Pen { dash: Dash(0x00ff), ..Pen::default() };
    let steps: Vec<_> = (0..100).map(|n| (pen, line((n * 32, 800), (n * 32 + 32, 800)))).collect();
    assert!((240..=270).contains(&inked(&steps).len()));
}

#[test]
fn the_dot_matrix_font_fills_eight_by_eight_dots() {
    let pen = Pen { text: TextSize::DOT_MATRIX, ..Pen::default() };
    let rows =
        corner(&bitmap(&[(pen, Element::Glyph(Point::new(51, 3068), '_'))]), PixelSize::new(17, 9));
    assert_eq!(rows[6..], [".................", "........########.", "................."]);
}

#[test]
fn a_panel_with_a_second_outline_has_a_hole() {
    let square = |low, high| {
        vec![
            Point::new(low, low),
            Point::new(high, low),
            Point::new(high, high),
            Point::new(low, high),
        ]
    };
    let mut drawing = Drawing::default();
    drawing.draw_figure(&Pen::default(), Figure::Panel(vec![square(0, 3000), square(1000, 2000)]));
    let bitmap = raster(&drawing, Finish::Smooth).to_bitmap();
    assert_eq!(
        [80, 240, 400, 560].map(|x| bitmap.get(x, 250).color() == Some(Rgb::BLACK)),
        [true, false, true, false]
    );
}

#[test]
fn labels_are_erased_like_dots() {
    let glyph = |x, character| Element::Glyph(Point::new(x, 100), character);
    let (low, high) = TextSize::STANDARD[0].cells(Point::new(56, 100), 1);
    let plain =
        [glyph(0, 'a'), glyph(56, 'b'), glyph(112, 'c')].map(|element| (Pen::default(), element));
    let undone = [
        (with(Operation::Xor), glyph(0, 'a')),
        (Pen::default().wiper(), Element::Rectangle(low, high)),
    ];
    let raster = raster(&drawing(&[&plain[..], &undone].concat()), Finish::Dots);
    assert_eq!(raster.labels().iter().map(|label| label.character).collect::<String>(), "c");
}

#[test]
fn drawing_in_instalments_equals_drawing_at_once() {
    let mut drawing = Drawing::default();
    let mut growing = raster(&drawing, Finish::Smooth);
    for n in 0..40 {
        let operation = if n % 8 < 3 { Operation::Xor } else { Operation::Draw };
        let pen = Pen { ink: Ink::Indexed(n as u8 / 5), dash: Dash(0x0fff), ..with(operation) };
        drawing.draw(&pen, line((n * 100, n * n), (n * 100 + 100, (n + 1) * (n + 1))));
        if n % 4 == 0 {
            drawing.draw(&pen, Element::Glyph(Point::new(n * 100, 2000), 'g'));
        }
        if n == 30 {
            drawing.truncate(25);
        }
        growing.update(&drawing);
    }
    assert!(growing.to_bitmap() == raster(&drawing, Finish::Smooth).to_bitmap());
    assert!(growing.to_bitmap() != bitmap(&[]));
}

#[test]
fn lines_drawn_in_bulk_look_as_they_do_one_by_one() {
    for (size, steps) in [(PixelSize::new(1024, 780), 0), (PixelSize::new(700, 900), 3)] {
        let viewport = Viewport::fit(size, 1.0).zoomed(Zoom { steps, ..Zoom::WHOLE_PAGE });
        let fresh =
            |drawing: &Drawing| Rasterizer::new(drawing, viewport, Theme::LIGHT, Finish::Smooth);
        let mut drawing = Drawing::default();
        let mut growing = fresh(&drawing);
        for step in 0..30_000_u32 {
            let (x, y) = ((step * 997 % 4096) as u16, (step * 631 % 3119) as u16);
            let to = (x ^ (step % 7 * 11) as u16, y ^ (step % 5 * 17) as u16);
            drawing.draw(&Pen::default(), line((x, y), to));
            growing.update(&drawing);
        }
        let [bulk, single] = [fresh(&drawing), growing].map(|raster| raster.to_bitmap());
        let grey = |pixel: &Pixel| pixel.over(Rgb::WHITE).1;
        let gaps =
            bulk.pixels().iter().zip(single.pixels()).map(|(a, b)| grey(a).abs_diff(grey(b)));
        // Rounding may tip a pixel into the next of the fifteen levels.
        assert!(gaps.max().unwrap() <= 20);
    }
}
