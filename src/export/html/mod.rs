//! A notebook: lines of text with their pictures, as one web page that needs nothing else.

mod text;
mod themes;

use std::borrow::Borrow;
use std::collections::BTreeSet;
use std::fmt::Write;

use super::png::data_url;
use super::svg::{Svg, escaped};
use super::vector::{self, Plotter};
use crate::picture::{Picture, PictureId, PixelSize, Theme};
use crate::scene::{Compositor, LayerContent, PixelGrid, Scene, Strip, StripRule};
use crate::vt::{Level, Line, Screen};

/// Should the far end's text ever get out of its place, it can still do nothing.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

pub struct Notebook {
    /// The only one, in place of the reader's.
    theme: Option<Theme>,
    body: String,
    /// For the pages in the body.
    styles: String,
    /// Those of the widest screen so far.
    cols: usize,
    is_in_text: bool,
    shown: BTreeSet<PictureId>,
    figures: usize,
}

impl Notebook {
    pub fn new(theme: Option<Theme>) -> Self {
        Self {
            theme,
            body: String::new(),
            styles: String::new(),
            cols: 0,
            is_in_text: false,
            shown: BTreeSet::new(),
            figures: 0,
        }
    }

    pub fn add_lines(&mut self, lines: &[impl Borrow<Line>], scene: &Scene) {
        let (screen, cols) = (scene.screen, scene.screen.size().cols);
        let grid = PixelGrid::pixels(screen.cell_size(), cols);
        self.cols = self.cols.max(cols);
        for (rows, strip) in StripRule::new(grid).walk(lines) {
            if let Some(strip) = strip {
                self.add_figure(&strip, &lines[rows], scene, grid);
                continue;
            }
            if !std::mem::replace(&mut self.is_in_text, true) {
                self.body += "<pre>\n";
            }
            let line = lines[rows.start].borrow();
            let on_black = scene.is_dos.then(|| line.on_dos_black(cols));
            text::write_line(on_black.as_ref().unwrap_or(line), screen.symbols(), &mut self.body);
            self.body.extend((!line.wrapped).then_some('\n'));
        }
    }

    /// Lines that have nothing after them, without the blank ones at their end.
    pub fn add_screen(&mut self, lines: &[impl Borrow<Line>], scene: &Scene) {
        let used = lines.iter().rposition(|line| !line.borrow().is_empty());
        self.add_lines(&lines[..used.map_or(0, |last| last + 1)], scene);
    }

    /// Marks where the screen was cleared.
    pub fn add_break(&mut self) {
        self.end_text();
        if !self.body.is_empty() && !self.body.ends_with("<hr>\n") {
            self.body += "<hr>\n";
        }
    }

    /// Adds the alternate screen if that shows, and then the pictures that no line has had.
    pub fn add_the_rest(&mut self, scene: &Scene) {
        if scene.screen.is_alternate() {
            self.add_break();
            self.add_screen(&Vec::from_iter(scene.screen.lines()), scene);
        }
        let grid = PixelGrid::pixels(scene.screen.cell_size(), scene.screen.size().cols);
        for (id, picture) in scene.pictures.listed() {
            if self.shown.contains(&id) || scene.pictures.is_passing(id) {
                continue;
            }
            let widest = grid.cols * grid.cell.width;
            let (content, width) = match picture {
                Picture::Raster(raster) => (
                    LayerContent::Pixels(raster.to_bitmap().into_owned()),
                    raster.full_size().width.min(widest),
                ),
                Picture::Drawing(page) => {
                    let viewport = page.viewport(
                        PixelSize::new(widest, (widest as f32 / page.aspect()) as usize),
                        1.0,
                    );
                    (
                        LayerContent::Page { page, viewport, theme: None, covered: Vec::new() },
                        widest,
                    )
                }
            };
            let width = width as f32 / grid.cell.width as f32;
            let height = width / picture.aspect();
            self.end_text();
            let _ = writeln!(self.body, r#"<figure style="height:{height}ch">"#);
            self.add_picture(&content, &format!("width:{width}ch;height:{height}ch"));
            self.body += "</figure>\n";
        }
    }

    pub fn finish(mut self, title: &str, screen: &Screen) -> Vec<u8> {
        self.end_text();
        let (cols, row) = (self.cols.max(screen.size().cols), row_height(screen.cell_size()));
        let styles =
            [include_str!("style.css"), &themes::of_text(self.theme), &self.styles].concat();
        let (title, body) = (escaped(title), self.body.trim_end_matches("<hr>\n"));
        format!(
            r#"<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="viewport" content="width=device-width">
<title>{title}</title>
<style>
{styles}</style>
</head>
<body>
<main style="--cols:{cols};--row:{row}ch">
{body}</main>
</body>
</html>
"#
        )
        .into_bytes()
    }

    fn add_figure(
        &mut self,
        strip: &Strip,
        lines: &[impl Borrow<Line>],
        scene: &Scene,
        grid: PixelGrid,
    ) {
        self.end_text();
        self.shown.extend(strip.runs().iter().map(|run| run.placement().picture));
        let layers = Compositor::new(self.theme.unwrap_or(Theme::LIGHT)).layers(strip, scene, grid);
        let (beneath, above) =
            layers.split_at(layers.partition_point(|layer| layer.level != Level::AboveText));
        let height = lines.len() as f32 * row_height(grid.cell);
        let place =
            format!("left:{}ch;width:{}ch;height:{height}ch", strip.cols.start.0, strip.width());
        let _ = writeln!(self.body, r#"<figure style="height:{height}ch">"#);
        beneath.iter().for_each(|layer| self.add_picture(&layer.content, &place));
        self.body += "<pre>\n";
        for line in lines {
            text::write_line(line.borrow(), scene.screen.symbols(), &mut self.body);
            self.body.push('\n');
        }
        self.body += "</pre>\n";
        above.iter().for_each(|layer| self.add_picture(&layer.content, &place));
        self.body += "</figure>\n";
    }

    fn add_picture(&mut self, content: &LayerContent, place: &str) {
        self.figures += 1;
        let id = format!("picture{}", self.figures);
        let _ = match content {
            LayerContent::Pixels(bitmap) => {
                writeln!(
                    self.body,
                    r#"<img alt="Picture" style="{place}" src="{}">"#,
                    data_url(bitmap)
                )
            }
            LayerContent::Page { page, viewport, theme, covered } => {
                let (mut svg, fixed) = (Svg::new(&id), theme.or(self.theme));
                svg.begin_group((0.0, 0.0), (1.0, 1.0), covered);
                vector::plot_page(page, *viewport, fixed.unwrap_or(Theme::LIGHT), &mut svg);
                svg.end_group();
                self.styles.extend(fixed.is_none().then(|| themes::of_page(page, &id)));
                let PixelSize { width, height } = viewport.size;
                let svg = svg.finish();
                writeln!(
                    self.body,
                    r#"<svg id="{id}" style="{place}" viewBox="0 0 {width} {height}">{svg}</svg>"#
                )
            }
        };
    }

    fn end_text(&mut self) {
        if std::mem::take(&mut self.is_in_text) {
            self.body += "</pre>\n";
        }
    }
}

/// In widths of a character.
fn row_height(cell: PixelSize) -> f32 {
    cell.height as f32 / cell.width as f32
}
