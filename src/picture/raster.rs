//! A picture that came as pixels.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::Duration;

use super::{Animation, AnimationFrame, Bitmap, Pixel, PixelSize, Playing, Rgb, Texture};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Raster {
    /// The top left part that data has come for. A header alone takes no memory.
    pub bitmap: Bitmap,
    pub size: PixelSize,
    /// What shows where `bitmap` is clear, and beyond it.
    pub background: Pixel,
    /// The colours of the pixels that are registers.
    pub palette: Vec<Rgb>,
    /// Grows with each change, while the raster is still arriving.
    pub edition: u32,
    /// The same pixels as a PNG, if that is how they came.
    pub png: Option<Arc<[u8]>>,
    /// If it has one, `bitmap` is a copy of its current frame.
    pub animation: Option<Box<Animation>>,
    /// The latest edition that drawing over the one before cannot show, for it lets that through.
    pub cleared_at: u32,
}

impl Raster {
    pub const MAX_SIDE: usize = 8192;

    pub fn texture(&self) -> Texture<'_> {
        Texture {
            bitmap: &self.bitmap,
            corner: (0, 0),
            size: self.size,
            background: self.background,
            palette: &self.palette,
        }
    }

    /// Its size, unless a header promised a huge one and little data came.
    pub fn full_size(&self) -> PixelSize {
        const MAX_PADDED_AREA: usize = 4096 * 4096;
        if self.size.area() <= MAX_PADDED_AREA { self.size } else { self.bitmap.size() }
    }

    /// At its full size. The largest rasters need no copy for that.
    pub fn to_bitmap(&self) -> Cow<'_, Bitmap> {
        let size = self.full_size();
        let needs_background = !self.background.is_clear()
            && self
                .bitmap
                .pixels()
                .iter()
                .fold(false, |found, &pixel| found | (pixel == Pixel::CLEAR));
        if self.bitmap.size() == size && self.palette.is_empty() && !needs_background {
            Cow::Borrowed(&self.bitmap)
        } else {
            Cow::Owned(Texture { size, ..self.texture() }.scaled(size))
        }
    }

    /// No more data will come. Frees the spare room, and puts the background behind the pixels if
    /// that spares [`Self::to_bitmap`] a large copy.
    pub fn complete(&mut self, drawn: PixelSize) {
        const LARGE: usize = 2048 * 2048;
        self.bitmap.shrink_to(drawn);
        if drawn.area() > LARGE && self.palette.is_empty() {
            self.bitmap.put_on(self.background);
        }
    }

    /// A still raster first becomes the only frame of an animation that has not started.
    pub fn change_animation<T>(&mut self, change: impl FnOnce(&mut Animation) -> T) -> T {
        let first = || AnimationFrame { bitmap: self.bitmap.clone(), gap: Duration::ZERO };
        let animation = self
            .animation
            .get_or_insert_with(|| Box::new(Animation::new(vec![first()], Playing::Stopped)));
        let result = change(animation);
        self.show_current_frame();
        result
    }

    /// Returns whether another frame of its animation has come due.
    pub fn advance(&mut self, elapsed: Duration) -> bool {
        let has_changed =
            self.animation.as_mut().is_some_and(|animation| animation.advance(elapsed));
        if has_changed {
            self.show_current_frame();
        }
        has_changed
    }

    fn show_current_frame(&mut self) {
        if let Some(animation) =
            self.animation.as_ref().filter(|animation| *animation.current() != self.bitmap)
        {
            let mut pixels = self.bitmap.pixels().iter().zip(animation.current().pixels());
            self.edition = self.edition.wrapping_add(1);
            if pixels.any(|(old, new)| old != new && new.alpha() < u8::MAX) {
                self.cleared_at = self.edition;
            }
            self.bitmap.clone_from(animation.current());
            self.png = None;
        }
    }

    pub fn memory_used(&self) -> usize {
        self.png.as_ref().map_or(0, |png| png.len())
            + self.animation.as_deref().map_or(0, Animation::memory_used)
            + size_of::<Self>()
            + size_of_val(self.bitmap.pixels())
            + size_of_val(&self.palette[..])
    }
}

impl From<Bitmap> for Raster {
    fn from(bitmap: Bitmap) -> Self {
        Self { size: bitmap.size(), bitmap, ..Self::default() }
    }
}
