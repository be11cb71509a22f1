//! A strip's pictures for a file that can keep drawings as vectors.

use super::{Compositor, PixelGrid, Run, Scene, Strip};
use crate::picture::{Bitmap, Drawing, PixelSize, Rect, Theme, Viewport};
use crate::vt::{Col, Fit, Level};

pub struct Layer<'a> {
    pub level: Level,
    pub content: LayerContent<'a>,
}

/// Positions count from the strip's corner.
pub enum LayerContent<'a> {
    /// It shows only within the parts that are `covered`, and has the `theme` if it has its own.
    Page { page: &'a Drawing, viewport: Viewport, theme: Option<Theme>, covered: Vec<Rect> },
    /// As large as the strip, in pixels of any size.
    Pixels(Bitmap),
}

/// A raster keeps up to so many pixels for each that it had on the screen, across and down.
const MOST_DETAIL: usize = 3;

impl Compositor {
    /// From the bottom to the top. Rasters that lie directly on one another are composed.
    pub fn layers<'a>(
        &mut self,
        strip: &Strip,
        scene: &Scene<'a>,
        grid: PixelGrid,
    ) -> Vec<Layer<'a>> {
        let (runs, mut layers) = (strip.runs(), Vec::new());
        let is_raster = |run: &Run| !scene.shows_drawing(run.placement());
        let goes_with = |one: &Run, next: &Run| {
            is_raster(one) && is_raster(next) && one.placement().level() == next.placement().level()
        };
        for group in runs.chunk_by(goes_with).filter(|_| strip.width() > 0) {
            let content = page_of(&group[0], strip, scene, grid).unwrap_or_else(|| {
                let detail = group.iter().map(|run| detail_of(run, scene, grid)).max().unwrap_or(1);
                let cell = PixelSize::new(grid.cell.width * detail, grid.cell.height * detail);
                LayerContent::Pixels(self.compose_runs(
                    group,
                    strip,
                    scene,
                    PixelGrid { cell, ..grid },
                    false,
                ))
            });
            layers.push(Layer { level: group[0].placement().level(), content });
        }
        layers
    }
}

fn page_of<'a>(
    run: &Run,
    strip: &Strip,
    scene: &Scene<'a>,
    grid: PixelGrid,
) -> Option<LayerContent<'a>> {
    let (first, cell) = (run.slices[0], grid.cell);
    let (frame, page) =
        (first.placement.frame()?, scene.pictures.get(first.placement.picture)?.as_drawing()?);
    let mut viewport = grid.page_viewport(frame, page);
    viewport.corner.0 +=
        ((first.origin - strip.cols.start.0 as isize) * cell.width as isize) as f32;
    viewport.corner.1 += (run.top as f32 - first.row as f32) * cell.height as f32;
    viewport.size = PixelSize::new(strip.width() * cell.width, strip.lines.len() * cell.height);
    let mut covered: Vec<Rect> = Vec::new();
    for (line, slice) in (run.top..).zip(&run.slices) {
        let cols: Vec<_> =
            (0..strip.width()).filter(|&col| slice.covers(Col(strip.cols.start.0 + col))).collect();
        for span in cols.chunk_by(|col, next| col + 1 == *next) {
            let size = PixelSize::new(span.len() * cell.width, cell.height);
            let rect = Rect::from(size)
                .moved((span[0] * cell.width) as isize, (line * cell.height) as isize);
            match covered.last_mut() {
                Some(above)
                    if (above.left, above.size.width) == (rect.left, size.width)
                        && above.top + above.size.height as isize == rect.top =>
                {
                    above.size.height += size.height
                }
                _ => covered.push(rect),
            }
        }
    }
    Some(LayerContent::Page { page, viewport, theme: frame.theme, covered })
}

/// How many times as wide the raster is as it shows.
fn detail_of(run: &Run, scene: &Scene, grid: PixelGrid) -> usize {
    let raster =
        scene.pictures.get(run.placement().picture).and_then(|picture| picture.as_raster());
    let cols = run.slices.iter().map(|slice| slice.extent().end.0 - slice.extent().start.0).max();
    let shown = (cols.unwrap_or(1) * grid.cell.width).max(1);
    let is_whole = !matches!(run.placement().fit, Fit::Pinned(pin) if pin.part.is_some() || pin.size.is_none() && pin.scale >= 1.0);
    raster
        .filter(|_| is_whole)
        .map_or(1, |raster| raster.full_size().width.div_ceil(shown).clamp(1, MOST_DETAIL))
}
