//! SVG, with labels as text in the reader's monospaced font, so that they can be edited.

use super::Sheet;
use super::png::data_url;
use super::vector::{Dashes, Label, Paint, Plotter, Position, Tile, rounded};

use crate::picture::{Bitmap, PixelSize, Rect, Rgb};

/// Fonts that all have the advance below, and about that height of capitals, in ems.
const FONTS: &str = "'DejaVu Sans Mono', Menlo, 'Liberation Mono', 'Courier New', monospace";
const ADVANCE: f32 = 0.6;
const CAP_HEIGHT: f32 = 0.7;

pub struct Svg {
    text: String,
    /// The start of the names that it defines, which must differ among the pictures of a web page.
    prefix: String,
    /// Those that have been defined. Each is named by its index.
    patterns: Vec<(Tile, Rgb)>,
}

pub fn encode_svg(sheet: &Sheet) -> Vec<u8> {
    let mut svg = Svg::new("");
    sheet.plot(&mut svg);
    let (PixelSize { width, height }, body) = (sheet.size(), svg.finish());
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
{body}</svg>
"#
).into_bytes()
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
        // Letters in very wide cells are stretched, and others only spaced.
        let stretch =
            Some(label.advance / (size * ADVANCE)).filter(|&stretch| stretch > 1.5).unwrap_or(1.0);
        let spacing = rounded(label.advance / stretch - size * ADVANCE);
        let mut attributes = format!(
            r#"x="{x}" y="{y}" font-size="{size}" letter-spacing="{spacing}" fill="{}"{}"#,
            hex(paint.color),
            blend(paint)
        );
        let turn = (label.angle != 0).then(|| format!("rotate(-{} {x} {y})", label.angle));
        let shear = (label.slant != 0 || stretch != 1.0).then(|| {
            format!(
                "translate({x} {y}) skewX({}) scale({stretch} 1) translate({} {})",
                -i16::from(label.slant),
                -x,
                -y
            )
        });
        let transform = Vec::from_iter(turn.into_iter().chain(shear)).join(" ");
        if !transform.is_empty() {
            attributes += &format!(r#" transform="{transform}""#);
        }
        if label.is_invisible {
            attributes += r#" fill-opacity="0""#;
        }
        if label.is_bold {
            attributes += r#" font-weight="bold""#;
        }
        self.add(format!(
            r#"<text {attributes} xml:space="preserve">{}</text>"#,
            escaped(&label.text)
        ));
    }

    fn image(&mut self, bitmap: &Bitmap, from: Position, to: Position) {
        let [x, y, width, height] = [from.0, from.1, to.0 - from.0, to.1 - from.1].map(rounded);
        let url = data_url(bitmap);
        self.add(format!(
            r#"<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" xlink:href="{url}"/>"#
));
    }

    fn begin_group(&mut self, (x, y): Position, (across, down): (f32, f32), clip: &[Rect]) {
        let mut attributes = format!(r#"transform="translate({x} {y}) scale({across} {down})""#);
        if !clip.is_empty() {
            let id = format!("{}clip{}", self.prefix, self.text.len());
            let part = |&Rect { left, top, size: PixelSize { width, height } }: &Rect| {
                format!("M{left} {top}h{width}v{height}h-{width}Z")
            };
            let data: String = clip.iter().map(part).collect();
            self.add(format!(r#"<clipPath id="{id}"><path d="{data}"/></clipPath>"#));
            attributes += &format!(r#" clip-path="url(#{id})""#);
        }
        self.add(format!("<g {attributes}>"));
    }

    fn end_group(&mut self) {
        self.add("</g>".to_owned());
    }
}

impl Svg {
    pub fn new(prefix: &str) -> Self {
        let text =
            format!(r#"<g fill-rule="evenodd" stroke-linejoin="round" font-family="{FONTS}">"#);
        Self { text: text + "\n", prefix: prefix.to_owned(), patterns: Vec::new() }
    }

    /// What goes inside an `svg` element.
    pub fn finish(self) -> String {
        self.text + "</g>\n"
    }

    fn add(&mut self, element: String) {
        self.text.extend([&element, "\n"]);
    }

    /// The reference to a pattern, which is defined at its first use.
    fn pattern(&mut self, tile: Tile, color: Rgb) -> String {
        let known = self.patterns.iter().position(|&pattern| pattern == (tile, color));
        let id = format!("{}fill{}", self.prefix, known.unwrap_or(self.patterns.len()));
        if known.is_none() {
            self.patterns.push((tile, color));
            let ((x, y), side) = (tile.origin, Tile::SIDE);
            let (width, height, color) =
                (side as f32 * tile.dot_size.0, side as f32 * tile.dot_size.1, hex(color));
            let dots: String = tile.dots().map(|(x, y)| format!("M{x} {y}h1v1h-1Z")).collect();
            self.add(format!(
                r#"<defs><pattern id="{id}" patternUnits="userSpaceOnUse" x="{x}" y="{y}" width="{width}" height="{height}" viewBox="0 0 {side} {side}" preserveAspectRatio="none"><path fill="{color}" d="{dots}"/></pattern></defs>"#
            ));
        }
        format!("url(#{id})")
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

pub fn hex(color: Rgb) -> String {
    format!("#{:06x}", color.hex())
}

fn blend(paint: Paint) -> &'static str {
    if paint.inverts { r#" style="mix-blend-mode:difference""# } else { "" }
}

pub fn escaped(text: &str) -> String {
    let is_forbidden = |character: char| matches!(character, ..' ' | '\u{fffe}' | '\u{ffff}');
    let text = text.replace(is_forbidden, "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
