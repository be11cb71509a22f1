//! Turns the slices that lie on lines into pixels.

use super::renderings::Renderings;
use super::{Budget, PixelGrid, RenderedPage, Run, Scene, Strip};
use crate::picture::{Bitmap, Ink, Picture, Pixel, PixelSize, Rasterizer, Rect, Texture, Theme};
use crate::terminal::Marker;
use crate::vt::{Col, Fit, Level, Pin, Placement};

pub struct Compositor {
    theme: Theme,
    renderings: Renderings,
}

impl Compositor {
    /// Its budget is unlimited until it is given another.
    pub fn new(theme: Theme) -> Self {
        Self { theme, renderings: Renderings::default() }
    }

    pub fn begin_frame(&mut self) {
        self.renderings.begin_frame();
    }

    pub fn set_budget(&mut self, budget: Budget) {
        self.renderings.set_budget(budget);
    }

    /// Whether anything that was composed since the last call was only a draft.
    pub fn take_draft_flag(&mut self) -> bool {
        self.renderings.take_draft_flag()
    }

    /// Spends the rest of the frame's budget on the drafts. Returns whether it is time to compose
    /// them again.
    pub fn refine(&mut self, scene: &Scene) -> bool {
        self.renderings.refine(scene.pictures)
    }

    /// The strip's columns on a grid of pixels, clear where no picture covers them.
    pub fn compose(&mut self, strip: &Strip, scene: &Scene, grid: PixelGrid) -> Bitmap {
        self.compose_runs(&strip.runs(), strip, scene, grid, true)
    }

    /// Like [`Self::compose`], but only of the placements at `level`, if there are any.
    pub fn compose_level(
        &mut self,
        strip: &Strip,
        level: Level,
        scene: &Scene,
        grid: PixelGrid,
    ) -> Option<Bitmap> {
        let mut runs = strip.runs();
        runs.retain(|run| run.placement().level() == level);
        (!runs.is_empty()).then(|| self.compose_runs(&runs, strip, scene, grid, true))
    }

    /// Like [`Self::compose`], but with no drawings, and no paper around a framed raster.
    pub fn compose_rasters(&mut self, strip: &Strip, scene: &Scene, grid: PixelGrid) -> Bitmap {
        let mut runs = strip.runs();
        runs.retain(|run| !scene.shows_drawing(run.placement()));
        self.compose_runs(&runs, strip, scene, grid, false)
    }

    /// The whole frame of a drawing, in fewer pixels if it would have too many. `None` for a
    /// raster, and for a page that has left the store.
    pub fn draw_page(
        &mut self,
        placement: &Placement,
        scene: &Scene,
        grid: PixelGrid,
    ) -> Option<RenderedPage> {
        let (frame, id) = (placement.frame()?, placement.picture);
        let drawing = scene.pictures.get(id)?.as_drawing()?;
        let (mut viewport, theme) =
            (grid.page_viewport(frame, drawing), frame.theme.unwrap_or(self.theme));
        if viewport.size.area() > PixelGrid::MAX_AREA {
            let share = PixelGrid::MAX_AREA as f32 / viewport.size.area() as f32;
            viewport = viewport.scaled(share.sqrt());
        }
        let rasterizer =
            self.renderings.page((id, drawing), viewport, theme, grid.finish, scene.pictures)?;
        let mut page = RenderedPage {
            viewport,
            bitmap: rasterizer.to_bitmap(),
            paper: rasterizer.paper(),
            labels: rasterizer.labels().to_vec(),
        };
        let colors = Theme { paper: page.paper, ink: theme.color(drawing, Ink::Foreground) };
        if let Some(at) = frame.crosshair {
            page.mark(Marker::Crosshair(at), colors);
        }
        if scene.is_live(placement) {
            if !scene.write_through.is_blank() {
                page.add(&Rasterizer::new(scene.write_through, viewport, colors, grid.finish));
            }
            if let Some(glow) = scene.glow.filter(|_| theme.is_tube()) {
                page.bitmap
                    .lighten(&Rasterizer::new(glow, viewport, theme, grid.finish).to_bitmap());
            }
            if let Some(marker) = scene.marker {
                page.mark(marker, colors);
            }
        }
        Some(page)
    }

    pub(super) fn compose_runs(
        &mut self,
        runs: &[Run],
        strip: &Strip,
        scene: &Scene,
        grid: PixelGrid,
        has_paper: bool,
    ) -> Bitmap {
        let cell = grid.cell;
        let whole = PixelSize::new(strip.width() * cell.width, strip.lines.len() * cell.height);
        let mut composed: Option<Bitmap> = None;
        for run in runs {
            let extents = || run.slices.iter().map(|slice| slice.extent());
            let start = extents().map(|cols| cols.start).fold(strip.cols.end, Col::min);
            let end = extents().map(|cols| cols.end).fold(start, Col::max).min(strip.cols.end);
            let size =
                PixelSize::new((end.0 - start.0) * cell.width, run.slices.len() * cell.height);
            let Some(mut layer) = self.draw_run(run, start, size, scene, grid) else { continue };
            if let Some(frame) = run.placement().frame().filter(|_| has_paper) {
                layer.flatten(frame.theme.unwrap_or(self.theme).paper);
            }
            for (line, slice) in run.slices.iter().enumerate() {
                for col in (0..end.0 - start.0).filter(|&col| !slice.covers(start + col)) {
                    layer.fill(col * cell.width, line * cell.height, cell, Pixel::CLEAR);
                }
            }
            if composed.is_none() && size == whole {
                composed = Some(layer);
            } else {
                let under = composed.get_or_insert_with(|| Bitmap::filled(whole, Pixel::CLEAR));
                let left = (start.0 - strip.cols.start.0) * cell.width;
                under.overlay(left, run.top * cell.height, &layer);
            }
        }
        composed.unwrap_or_else(|| Bitmap::filled(whole, Pixel::CLEAR))
    }

    /// The `size` pixels of `run` from column `start` on, whichever columns it covers.
    fn draw_run(
        &mut self,
        run: &Run,
        start: Col,
        size: PixelSize,
        scene: &Scene,
        grid: PixelGrid,
    ) -> Option<Bitmap> {
        let (first, placement) = (run.slices[0], run.placement());
        let picture = scene.pictures.get(placement.picture).filter(|_| size.area() > 0)?;
        let across = (first.origin - start.0 as isize) * grid.cell.width as isize;
        let down = -((first.row * grid.cell.height) as isize);
        let (texture, rect) = match (picture, placement.fit) {
            (Picture::Drawing(drawing), _) => {
                let whole = Rect::from(grid.page_viewport(placement.frame()?, drawing).size);
                let page = self.draw_page(placement, scene, grid)?.bitmap;
                let rect = whole.moved(across, down);
                let is_as_wanted = rect == size.into() && page.size() == size;
                return Some(if is_as_wanted {
                    page
                } else {
                    Texture::from(&page).stretched(rect, size)
                });
            }
            (Picture::Raster(raster), Fit::Framed(frame)) => {
                let texture = Texture { size: raster.full_size(), ..raster.texture() };
                (texture, grid.raster_viewport(frame, picture.aspect()).page_rect())
            }
            (Picture::Raster(raster), Fit::Pinned(pin)) => {
                let palette = scene.shared_colors.unwrap_or(&raster.palette);
                let texture = Texture { palette, ..pin.texture(raster) };
                let pin = fit_window(pin, texture.size, first.origin, grid.cols);
                (texture, pin.rect(texture.size).for_cell(pin.cell, grid.cell))
            }
        };
        let subject = (placement.picture, texture);
        self.renderings.raster(subject, rect.moved(across, down), size, scene.pictures)
    }
}

/// In a window that has become narrower than the raster, that shrinks and keeps its lines.
fn fit_window(pin: Pin, natural: PixelSize, origin: isize, cols: usize) -> Pin {
    let room = (cols as isize - origin).max(1) as usize * pin.cell.width;
    let width = pin.size.unwrap_or(natural).width;
    match pin.shrinks && pin.scaled(width) > cols * pin.cell.width {
        true => Pin { scale: pin.scale.min(room as f32 / width as f32), ..pin },
        false => pin,
    }
}
