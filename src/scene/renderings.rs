//! Rasterising and scaling in portions, so that no frame holds the keyboard for long.
//!
//! What the frame's budget does not cover is shown as a draft, and finished between frames.

use crate::picture::{
    Bitmap, Drawing, Finish, Picture, PictureId, Pixel, PixelSize, Rasterizer, Rect, Resampler,
    Rgb, Store, Texture, Theme, Viewport,
};

/// Each takes a few milliseconds.
const PORTIONS_PER_FRAME: usize = 6;
/// A draft is shown again after this many portions, so that the user sees it grow.
const PORTIONS_PER_DRAFT: usize = 100;
/// Of those that the current frame has not used. Only the last page of a screen still grows.
const KEPT_IDLE: usize = 3;
/// All renderings together have no more pixels than this, but for the one in hand.
const MAX_KEPT_AREA: usize = 12_000_000;

/// How much work a frame may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Budget {
    /// Some tens of milliseconds.
    Brief,
    /// For a file, and for lines that can never be painted again.
    Unlimited,
}

/// What a rendering is of.
#[derive(Clone, PartialEq)]
enum Subject {
    Page { viewport: Viewport, theme: Theme, finish: Finish },
    Raster { edition: u32, rect: Rect, size: PixelSize, look: RasterLook },
}

/// What a [`Texture`] adds to a raster's bitmap.
#[derive(Clone, PartialEq)]
struct RasterLook {
    corner: (usize, usize),
    size: PixelSize,
    background: Pixel,
    palette: Vec<Rgb>,
}

enum Work {
    Page(Box<Rasterizer>),
    Raster(Resampler),
}

struct Rendering {
    picture: PictureId,
    subject: Subject,
    work: Work,
    is_done: bool,
    is_in_this_frame: bool,
}

pub struct Renderings {
    /// The most recently used comes last.
    list: Vec<Rendering>,
    budget: Budget,
    portions_left: usize,
    portions_since_draft: usize,
    has_made_draft: bool,
    /// Drafts are pushing each other out, and would never be finished.
    is_crowded: bool,
    finishes_all: bool,
}

impl Default for Renderings {
    fn default() -> Self {
        Self {
            list: Vec::new(),
            budget: Budget::Unlimited,
            portions_left: 0,
            portions_since_draft: 0,
            has_made_draft: false,
            is_crowded: false,
            finishes_all: false,
        }
    }
}

impl Renderings {
    pub fn begin_frame(&mut self) {
        self.portions_left = PORTIONS_PER_FRAME;
        self.finishes_all = std::mem::take(&mut self.is_crowded);
        self.list.iter_mut().for_each(|rendering| rendering.is_in_this_frame = false);
    }

    pub fn set_budget(&mut self, budget: Budget) {
        self.budget = budget;
    }

    /// Whether anything that was asked for since the last call came out as a draft.
    pub fn take_draft_flag(&mut self) -> bool {
        std::mem::take(&mut self.has_made_draft)
    }

    /// Spends the rest of the frame's budget on the drafts. Returns whether it is time to ask for
    /// them again.
    pub fn refine(&mut self, pictures: &Store) -> bool {
        let Some(rendering) = self.list.iter_mut().rfind(|rendering| !rendering.is_done) else {
            return true;
        };
        while !rendering.is_done && self.portions_left > 0 {
            let portions = rendering.advance(pictures);
            self.portions_left = self.portions_left.saturating_sub(portions);
            self.portions_since_draft += portions;
        }
        let is_due = rendering.is_done || self.portions_since_draft >= PORTIONS_PER_DRAFT;
        if is_due {
            self.portions_since_draft = 0;
        }
        is_due
    }

    /// `drawing` is the store's picture `id`.
    pub fn page(
        &mut self,
        (id, drawing): (PictureId, &Drawing),
        viewport: Viewport,
        theme: Theme,
        finish: Finish,
        pictures: &Store,
    ) -> Option<&Rasterizer> {
        let start = || Work::Page(Box::new(Rasterizer::blank(drawing, viewport, theme, finish)));
        match self.work_on(id, Subject::Page { viewport, theme, finish }, start, pictures) {
            Work::Page(rasterizer) => Some(rasterizer),
            Work::Raster(_) => None,
        }
    }

    /// A bitmap of `size` in which `texture`, of the store's picture `id`, fills `rect`.
    pub fn raster(
        &mut self,
        (id, texture): (PictureId, Texture),
        rect: Rect,
        size: PixelSize,
        pictures: &Store,
    ) -> Option<Bitmap> {
        if rect.size == texture.size {
            return Some(texture.stretched(rect, size));
        }
        let look = RasterLook {
            corner: texture.corner,
            size: texture.size,
            background: texture.background,
            palette: texture.palette.to_vec(),
        };
        let subject = Subject::Raster { edition: pictures.get(id)?.state().1, rect, size, look };
        let start = || Work::Raster(Resampler::new(texture.size, rect, size));
        match self.work_on(id, subject, start, pictures) {
            Work::Raster(resampler) => Some(resampler.to_bitmap(texture)),
            Work::Page(_) => None,
        }
    }

    fn work_on(
        &mut self,
        picture: PictureId,
        subject: Subject,
        start: impl FnOnce() -> Work,
        pictures: &Store,
    ) -> &Work {
        let is_it = |known: &Rendering| known.picture == picture && known.subject == subject;
        let work = match self.list.iter().position(is_it) {
            Some(index) => self.list.remove(index).work,
            None => {
                self.make_room_for(subject.area());
                start()
            }
        };
        let mut rendering =
            Rendering { picture, subject, work, is_done: false, is_in_this_frame: true };
        let is_unlimited = self.budget == Budget::Unlimited || self.finishes_all;
        while !rendering.is_done && (is_unlimited || self.portions_left > 0) {
            self.portions_left = self.portions_left.saturating_sub(rendering.advance(pictures));
        }
        self.has_made_draft |= !rendering.is_done;
        self.list.push(rendering);
        &self.list[self.list.len() - 1].work
    }

    fn make_room_for(&mut self, area: usize) {
        let idle = self.list.iter().filter(|rendering| !rendering.is_in_this_frame).count();
        self.list.drain(..(idle + 1).saturating_sub(KEPT_IDLE));
        let kept = |list: &[Rendering]| list.iter().map(|kept| kept.subject.area()).sum::<usize>();
        while !self.list.is_empty() && kept(&self.list) + area > MAX_KEPT_AREA {
            let dropped = self.list.remove(0);
            self.is_crowded |= dropped.is_in_this_frame && !dropped.is_done;
        }
    }
}

impl Subject {
    fn area(&self) -> usize {
        match self {
            Self::Page { viewport, .. } => viewport.size.area(),
            Self::Raster { size, .. } => size.area(),
        }
    }
}

impl Rendering {
    /// Returns how many portions it has done. The last is usually next to nothing, and there is
    /// nothing to do for a picture that has gone.
    fn advance(&mut self, pictures: &Store) -> usize {
        let portions;
        (self.is_done, portions) = match (&mut self.work, &self.subject, pictures.get(self.picture))
        {
            (
                Work::Raster(resampler),
                Subject::Raster { look, .. },
                Some(Picture::Raster(raster)),
            ) => {
                let RasterLook { corner, size, background, ref palette } = *look;
                (
                    resampler.advance(Texture {
                        bitmap: &raster.bitmap,
                        corner,
                        size,
                        background,
                        palette,
                    }),
                    0,
                )
            }
            (Work::Page(rasterizer), _, Some(Picture::Drawing(drawing))) => {
                rasterizer.update_in_part(drawing)
            }
            _ => (true, 0),
        };
        portions.max(usize::from(!self.is_done))
    }
}
