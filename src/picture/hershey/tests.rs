use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::frame::{Frame, Vector};
use super::glyphs::{BAR, GLYPHS, SPACE};
use super::*;
use crate::picture::{Element, Finish, Pen, PixelSize, Point, Rasterizer, Theme};

/// Letters in the simplex font, as a program with 10-bit addresses does.
struct Lettering {
    drawing: Drawing,
    frame: Frame,
    pen: f32,
}

impl Lettering {
    fn new(scale: f32, degrees: f32) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let frame =
            Frame { origin: Vector::new(2001.3, 1502.6), unit: Vector::new(cos, sin) * scale };
        Self { drawing: Drawing::default(), frame, pen: 0.0 }
    }

    fn write(self, text: &str) -> Self {
        self.write_sized(text, 1.0, 0.0)
    }

    fn write_sized(mut self, text: &str, size: f32, rise: f32) -> Self {
        for character in text.replace(['I', 'l'], &BAR.to_string()).chars() {
            let glyph = GLYPHS.iter().find(|glyph| glyph.character == character);
            for stroke in glyph.into_iter().flat_map(|glyph| strokes::split(&glyph.vertices)) {
                let start = Vector::new(self.pen, rise);
                self.polyline(stroke.iter().map(|vertex| start + vertex.at * size));
            }
            self.pen += size * glyph.map_or(SPACE, |glyph| glyph.advance);
        }
        self
    }

    fn polyline(&mut self, corners: impl Iterator<Item = Vector>) {
        let round = |at: Vector| {
            Point::new((at.x / 4.0).round() as u16 * 4, (at.y / 4.0).round() as u16 * 4)
        };
        let points: Vec<_> = corners.map(|at| round(self.frame.to_page(at))).collect();
        for pair in points.windows(2) {
            self.drawing.draw(&Pen::default(), Element::Line(pair[0], pair[1]));
        }
    }

    fn next_line(mut self) -> Self {
        self.frame.origin = self.frame.to_page(Vector::new(0.0, -45.0));
        Self { pen: 0.0, ..self }
    }

    fn texts(&self) -> Vec<String> {
        read(&self.drawing).into_iter().map(|phrase| phrase.text).collect()
    }
}

#[test]
fn a_label_is_read_at_any_size_and_turn() {
    for (scale, degrees) in [(2.0, 0.0), (2.4, 90.0), (3.1, 33.0), (5.0, 270.0), (6.5, 0.0)] {
        let lettering = Lettering::new(scale, degrees).write("Flux -12.5");
        let [phrase] = &read(&lettering.drawing)[..] else { panic!("{:?}", lettering.texts()) };
        assert_eq!((&*phrase.text, phrase.angle), ("Flux -12.5", degrees as u16));
        assert_eq!(phrase.elements, 0..lettering.drawing.len());
    }
}

#[test]
fn exponents_and_indices_belong_to_their_label() {
    let number = Lettering::new(3.0, 0.0).write("2.5×10").write_sized("-12", 0.75, 12.0);
    assert_eq!(number.texts(), ["2.5×10⁻¹²"]);
    assert_eq!(in_ascii("2.5×10⁻¹²"), "2.5x10^-12");
    let title =
        Lettering::new(3.0, 0.0).write("Speed").write_sized("max", 0.75, -9.0).write(" (km)");
    assert_eq!(title.texts(), ["Speed_{max} (km)"]);
}

#[test]
fn a_bar_is_the_letter_that_its_word_has() {
    for text in ["Intensity", "log Flux", "Ionised", "Balmer HII", "Full range"] {
        assert_eq!(Lettering::new(3.0, 0.0).write(text).texts(), [text]);
    }
}

#[test]
fn a_number_with_a_part_that_cannot_be_read_is_left_whole() {
    for (before, after) in [("", "2058"), ("2058", ""), ("2058", "3690")] {
        let mut lettering = Lettering::new(3.0, 0.0).write(before);
        let pen = lettering.pen;
        let squiggle = [(3.0, 2.0), (15.0, 9.0), (3.0, 13.0), (16.0, 19.0), (12.0, 1.0)];
        lettering.polyline(squiggle.into_iter().map(|(x, y)| Vector::new(pen + x, y)));
        lettering.pen += 20.0;
        assert_eq!(lettering.write(after).texts(), [""; 0]);
    }
    // A point that rounding has swallowed.
    let mut lettering = Lettering::new(3.0, 0.0).write("2058");
    lettering.pen += 10.0;
    assert_eq!(lettering.write("3690").texts(), [""; 0]);
}

#[test]
fn a_plain_glyph_is_text_only_among_others() {
    assert_eq!(Lettering::new(3.0, 0.0).write("7").texts(), [""; 0]);
    let axis = Lettering::new(3.0, 0.0).write("7").next_line().write("8").next_line().write("9");
    assert_eq!(axis.texts(), ["7", "8", "9"]);
}

#[test]
fn numbers_that_stand_a_space_apart_stay_apart() {
    assert_eq!(Lettering::new(3.0, 0.0).write("250 500 750").texts(), ["250", "500", "750"]);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_number_is_right_or_not_read(
        text in "-?[0-9]{1,4}(\\.[0-9]{1,3})?", scale in 0.8f32..4.0, is_turned: bool, shift in 0.0f32..4.0,
    ) {
        let mut lettering = Lettering::new(scale, if is_turned { 90.0 } else { 0.0 });
        lettering.frame.origin = lettering.frame.origin + Vector::new(shift, 2.0 * shift);
        let texts = lettering.write(&text).texts();
        prop_assert!(texts.is_empty() || texts == [text], "{texts:?}");
    }

    #[test]
    fn scribbles_are_not_text(strokes in prop::collection::vec(prop::collection::vec((-3i8..=3, -3i8..=3), 1..20), 50)) {
        let (mut lettering, mut at) = (Lettering::new(4.0, 0.0), Vector::default());
        for stroke in strokes {
            lettering.polyline(stroke.into_iter().map(|(x, y)| {
                at = at + Vector::new(x.into(), y.into());
                at
            }));
        }
        prop_assert_eq!(lettering.texts(), [""; 0]);
    }

    #[test]
    fn a_page_that_arrives_in_pieces_ends_the_same(piece in 20usize..400) {
        let lines = ["1", "Damped oscillation of 3 springs", "-0.25", "1000", "Time since the start (s)"];
        let write = |lettering: Lettering, line| lettering.write(line).next_line();
        let whole = lines.into_iter().fold(Lettering::new(2.5, 0.0), write).drawing;
        let viewport = whole.viewport(PixelSize::new(160, 120), 1.0);
        let draw = |page: &Drawing| Rasterizer::new(page, viewport, Theme::DARK, Finish::Dots);
        let mut page = Drawing::default();
        let mut growing = draw(&page);
        for elements in whole.runs_from(0).flat_map(|(_, run)| run.chunks(piece)) {
            page.draw_all(&Pen::default(), elements.iter().copied());
            growing.update(&page);
        }
        let at_once = draw(&whole);
        prop_assert!(at_once.labels().len() > 50);
        prop_assert_eq!(growing.labels(), at_once.labels());
        prop_assert!(growing.to_bitmap() == at_once.to_bitmap());
    }
}

#[test]
fn an_x_before_a_power_of_ten_is_the_sign() {
    let settled =
        ["3x10¹²", "3x10", "max10²"].map(|text| super::spelling::settle_times(text.into()));
    assert_eq!(settled, ["3×10¹²", "3x10", "max10²"]);
}
