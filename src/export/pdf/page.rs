//! The drawing operators of one page.

use pdf_writer::types::{
    ColorSpaceOperand, LineCapStyle, LineJoinStyle, PaintType, TextRenderingMode, TilingType,
};
use pdf_writer::{Content, Name, Rect, Ref, Str};

use super::font::{self, Fonts, Letter};
use super::objects::{Objects, name};
use super::{INVERT, POINTS_PER_PIXEL};
use crate::export::vector::{Dashes, Label, Paint, Plotter, Position, Tile, rounded};
use crate::picture::{self, Bitmap, Rgb};

/// Viewers antialias fills, so neighbouring panels need an outline to close the seam between them.
const SEAM_WIDTH: f32 = 0.5;

/// What the operators refer to.
#[derive(Default)]
pub struct Used {
    pub images: Vec<Ref>,
    pub patterns: Vec<((Tile, Rgb), Ref)>,
    pub inverts: bool,
}

pub struct PagePlotter<'a> {
    objects: &'a mut Objects,
    fonts: &'a mut Fonts,
    /// In points.
    height: f32,
    content: Content,
    used: Used,
}

impl<'a> PagePlotter<'a> {
    pub fn new(objects: &'a mut Objects, fonts: &'a mut Fonts, height: f32) -> Self {
        let mut content = Content::new();
        content.transform([POINTS_PER_PIXEL, 0.0, 0.0, -POINTS_PER_PIXEL, 0.0, height]);
        content.set_line_join(LineJoinStyle::RoundJoin);
        Self { objects, fonts, height, content, used: Used::default() }
    }

    /// Returns the content stream.
    pub fn finish(self) -> (Ref, Used) {
        (self.objects.add_stream(&self.content.finish()), self.used)
    }

    /// Saves the graphics state, for the caller to restore.
    fn begin(&mut self, paint: Paint) {
        let [red, green, blue] = fractions(paint.color);
        self.content.save_state().set_fill_rgb(red, green, blue).set_stroke_rgb(red, green, blue);
        if paint.inverts {
            self.used.inverts = true;
            self.content.set_parameters(INVERT);
        }
    }

    fn polyline(&mut self, line: &[Position]) {
        for (index, &(x, y)) in line.iter().enumerate() {
            let draw = if index == 0 { Content::move_to } else { Content::line_to };
            draw(&mut self.content, rounded(x), rounded(y));
        }
    }

    fn pattern(&mut self, tile: Tile, color: Rgb) -> Ref {
        if let Some(&(_, id)) = self.used.patterns.iter().find(|(key, _)| *key == (tile, color)) {
            return id;
        }
        let ([red, green, blue], mut dots) = (fractions(color), Content::new());
        dots.set_fill_rgb(red, green, blue);
        for (x, y) in tile.dots() {
            dots.rect(x as f32, y as f32, 1.0, 1.0);
        }
        dots.fill_nonzero();
        // A pattern is placed in the page's own points, whatever the transformation at its use.
        let [x, y, across, down] = [tile.origin.0, tile.origin.1, tile.dot_size.0, tile.dot_size.1]
            .map(|n| n * POINTS_PER_PIXEL);
        let (id, side, dots) = (self.objects.reserve(), Tile::SIDE as f32, dots.finish());
        let mut pattern = self.objects.file.tiling_pattern(id, &dots);
        pattern.paint_type(PaintType::Colored).tiling_type(TilingType::ConstantSpacing);
        pattern.bbox(Rect::new(0.0, 0.0, side, side)).x_step(side).y_step(side);
        pattern.matrix([across, 0.0, 0.0, -down, x, self.height - y]).resources();
        self.used.patterns.push(((tile, color), id));
        id
    }
}

impl Plotter for PagePlotter<'_> {
    fn lines(
        &mut self,
        lines: &[Vec<Position>],
        width: f32,
        dashes: Option<&Dashes>,
        paint: Paint,
    ) {
        self.begin(paint);
        self.content.set_line_width(rounded(width));
        match dashes {
            Some(dashes) => self.content.set_dash_pattern(dashes.lengths.clone(), dashes.offset),
            None => self.content.set_line_cap(LineCapStyle::RoundCap),
        };
        lines.iter().for_each(|line| self.polyline(line));
        self.content.stroke().restore_state();
    }

    fn area(&mut self, outlines: &[Vec<Position>], tile: Option<Tile>, paint: Paint) {
        self.begin(paint);
        self.content.set_line_width(SEAM_WIDTH);
        if let Some(tile) = tile {
            let pattern = name(self.pattern(tile, paint.color));
            self.content.set_fill_color_space(ColorSpaceOperand::Pattern);
            self.content.set_fill_pattern([], Name(&pattern));
        }
        for outline in outlines.iter().filter(|outline| !outline.is_empty()) {
            self.polyline(outline);
            self.content.close_path();
        }
        if tile.is_some() || paint.inverts {
            self.content.fill_even_odd().restore_state();
        } else {
            self.content.fill_even_odd_and_stroke().restore_state();
        }
    }

    fn label(&mut self, label: &Label, paint: Paint) {
        let encode = |character| {
            self.fonts.encode(Letter { character, is_bold: label.is_bold }, self.objects)
        };
        let codes: Vec<(Ref, u8)> = label.text.chars().map(encode).collect();
        let (size, (x, y)) = (label.cap_height / font::CAP_HEIGHT, label.origin);
        let stretch = label.advance / font::ADVANCE / size;
        let (sin, cos) = f32::from(label.angle).to_radians().sin_cos();
        let [sin, cos] = [sin, cos].map(|value| (value * 1e4).round() / 1e4);
        let lean = f32::from(label.slant).to_radians().tan();
        self.begin(paint);
        self.content.begin_text();
        if label.is_invisible {
            self.content.set_text_rendering_mode(TextRenderingMode::Invisible);
        }
        self.content.set_text_matrix([
            stretch * cos,
            -stretch * sin,
            lean * cos - sin,
            -lean * sin - cos,
            rounded(x),
            rounded(y),
        ]);
        for run in codes.chunk_by(|one, next| one.0 == next.0) {
            let bytes: Vec<u8> = run.iter().map(|&(_, code)| code).collect();
            self.content.set_font(Name(&name(run[0].0)), size).show(Str(&bytes));
        }
        self.content.end_text().restore_state();
    }

    fn image(&mut self, bitmap: &Bitmap, from: Position, to: Position) {
        let id = self.objects.add_image(bitmap);
        self.used.images.push(id);
        self.content.save_state().transform([to.0 - from.0, 0.0, 0.0, from.1 - to.1, from.0, to.1]);
        self.content.x_object(Name(&name(id))).restore_state();
    }

    fn begin_group(
        &mut self,
        (x, y): Position,
        (across, down): (f32, f32),
        clip: &[picture::Rect],
    ) {
        self.content.save_state().transform([across, 0.0, 0.0, down, x, y]);
        for part in clip {
            self.content.rect(
                part.left as f32,
                part.top as f32,
                part.size.width as f32,
                part.size.height as f32,
            );
        }
        if !clip.is_empty() {
            self.content.clip_nonzero().end_path();
        }
    }

    fn end_group(&mut self) {
        self.content.restore_state();
    }
}

fn fractions(color: Rgb) -> [f32; 3] {
    color.channels().map(|value| f32::from(value) / 255.0)
}
