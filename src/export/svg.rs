//! SVG, with labels as text in the reader's monospaced font, so that they can be edited.

use super::vector::{self, Dashes, Label, Paint, Plotter, Position, Tile, rounded};
use super::{Effort, Sheet, encode_png};
use crate::picture::{Bitmap, PixelSize, Rgb};

/// Fonts that all have the advance below, and about that height of capitals, in ems.
const FONTS: &str = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace";
const ADVANCE: f32 = 0.6;
const CAP_HEIGHT: f32 = 0.7;

struct Svg {
    text: String,
    /// Those that have been defined. Each is named by its index.
    patterns: Vec<(Tile, Rgb)>,
}

pub fn encode_svg(sheet: &Sheet) -> Vec<u8> {
    let PixelSize { width, height } = sheet.size();
    let text = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<g fill-rule="evenodd" stroke-linejoin="round" font-family="{FONTS}">
"#
    );
    let mut svg = Svg { text, patterns: Vec::new() };
    vector::plot(sheet, &mut svg);
    (svg.text + "</g>\n</svg>\n").into_bytes()
}

impl Plotter for Svg {
    fn lines(
        &mut self,
        lines: &[Vec<Position>],
        width: f32,
        dashes: Option<&Dashes>,
        paint: Paint,
    ) {
        let style = dashes.map_or(r#"stroke-linecap="round""#.to_owned(), |dashes| {
            let lengths: Vec<_> = dashes.lengths.iter().map(f32::to_string).collect();
            let (lengths, offset) = (lengths.join(" "), dashes.offset);
            format!(r#"stroke-dasharray="{lengths}" stroke-dashoffset="{offset}""#)
        });
        let (color, width, blend) = (hex(paint.color), rounded(width), blend(paint));
        let data = path_data(lines, "");
        self.add(format!(
            r#"<path fill="none" stroke="{color}" stroke-width="{width}" {style}{blend} d="{data}"/>"#
        ));
    }

    /// Not antialiased: panels tile the plane in shaded plots, and soft edges would show as seams.
    fn area(&mut self, outlines: &[Vec<Position>], tile: Option<Tile>, paint: Paint) {
        let fill = tile.map_or(hex(paint.color), |tile| self.pattern(tile, paint.color));
        let (blend, data) = (blend(paint), path_data(outlines, "Z"));
        self.add(format!(
            r#"<path fill="{fill}" shape-rendering="crispEdges"{blend} d="{data}"/>"#
        ));
    }

    fn label(&mut self, label: &Label, paint: Paint) {
        let size = rounded((label.advance / ADVANCE).min(label.cap_height / CAP_HEIGHT));
        let (x, y) = (rounded(label.origin.0), rounded(label.origin.1));
        let spacing = rounded(label.advance - size * ADVANCE);
        let mut attributes = format!(
            r#"x="{x}" y="{y}" font-size="{size}" letter-spacing="{spacing}" fill="{}"{}"#,
            hex(paint.color),
            blend(paint)
        );
        if label.angle != 0 {
            attributes += &format!(r#" transform="rotate(-{} {x} {y})""#, label.angle);
        }
        if label.slant != 0 {
            attributes += r#" font-style="oblique""#;
        }
        self.add(format!(
            r#"<text {attributes} xml:space="preserve">{}</text>"#,
            escaped(&label.text)
        ));
    }

    fn image(&mut self, bitmap: &Bitmap, from: Position, to: Position) {
        let [x, y, width, height] = [from.0, from.1, to.0 - from.0, to.1 - from.1].map(rounded);
        let png = base64_simd::STANDARD.encode_to_string(encode_png(bitmap, Effort::Thorough));
        self.add(format!(
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" xlink:href="data:image/png;base64,{png}"/>"#
        ));
    }
}

impl Svg {
    fn add(&mut self, element: String) {
        self.text.extend([&element, "\n"]);
    }

    /// The reference to a pattern, which is defined at its first use.
    fn pattern(&mut self, tile: Tile, color: Rgb) -> String {
        let known = self.patterns.iter().position(|&pattern| pattern == (tile, color));
        let index = known.unwrap_or(self.patterns.len());
        if known.is_none() {
            self.patterns.push((tile, color));
            let ((x, y), side) = (tile.origin, Tile::SIDE);
            let (width, height, color) =
                (side as f32 * tile.dot_size.0, side as f32 * tile.dot_size.1, hex(color));
            let dots: String = tile.dots().map(|(x, y)| format!("M{x} {y}h1v1h-1Z")).collect();
            self.add(format!(
                r#"<defs><pattern id="fill{index}" patternUnits="userSpaceOnUse" x="{x}" y="{y}" width="{width}" height="{height}" viewBox="0 0 {side} {side}" preserveAspectRatio="none"><path fill="{color}" d="{dots}"/></pattern></defs>"#
            ));
        }
        format!("url(#fill{index})")
    }
}

fn path_data(lines: &[Vec<Position>], end: &str) -> String {
    let mut data = String::new();
    for line in lines.iter().filter(|line| !line.is_empty()) {
        for (index, &(x, y)) in line.iter().enumerate() {
            let command = if index == 0 { 'M' } else { 'L' };
            data += &format!("{command}{} {}", rounded(x), rounded(y));
        }
        data += end;
    }
    data
}

fn hex(color: Rgb) -> String {
    format!("#{:06x}", color.hex())
}

fn blend(paint: Paint) -> &'static str {
    if paint.inverts { r#" style="mix-blend-mode:difference""# } else { "" }
}

fn escaped(text: &str) -> String {
    let is_forbidden = |character: char| matches!(character, ..' ' | '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_forbidden, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
