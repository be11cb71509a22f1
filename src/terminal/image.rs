//! Draws a Sixel image at the cursor as it arrives.
//!
//! The cursor moves down with the image, scrolling as text would, and ends in its starting column
//! on the line of the last pixel, as in xterm.

use std::ops::Range;

use super::{Limit, Route, Terminal};
use crate::picture::{Bitmap, Pixel, PixelSize};
use crate::sixel::{self, Header, Palette, Progress, Rules};
use crate::vt::{Col, Command, Mode, Screen, Stamp};

#[derive(Clone)]
pub struct IncomingImage {
    decoder: sixel::Decoder,
    left: Col,
    placement: Stamp,
    /// Which of the image's lines the cursor is on.
    cursor_line: usize,
    /// The rows on the screen so far, and the width of the narrowest.
    shown: Option<PixelSize>,
    /// The background of the first rows, which the image may since have changed.
    first_background: Option<Pixel>,
}

/// How an image ended whose last line the cursor is still on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ImageEnd {
    LastBand,
    /// With a graphics newline, by which the program meant to get below it.
    BandBelow,
}

impl ImageEnd {
    /// Most image tools end without a newline. What would be written over the image's last line
    /// goes below it instead, if it is plain that the program did not mean that.
    pub fn needs_new_line(self, next: &Command) -> bool {
        match next {
            // A line editor announces its prompt with this mode.
            Command::SetModes(list, true) => list.contains(Mode::BracketedPaste),
            Command::PrintAscii(_) | Command::Print(_) => self == Self::BandBelow,
            _ => false,
        }
    }
}

impl Terminal {
    pub(super) fn sixel_header(&self) -> Header {
        let sequence = self.parser.sequence();
        Header { aspect_selector: sequence.selector(0), background_selector: sequence.selector(1) }
    }

    pub(super) fn begin_image(&mut self) {
        let (header, left) = (self.sixel_header(), self.screen.cursor().col);
        let room = (self.screen.size().cols - left.0) * self.screen.cell_size().width;
        let decoder = sixel::Decoder::new(
            header,
            Palette::new(Rules::Private),
            if self.keeps_last_image { usize::MAX } else { room },
        );
        let image = IncomingImage {
            decoder,
            left,
            placement: Stamp::fresh(),
            cursor_line: 0,
            shown: None,
            first_background: None,
        };
        self.route = Route::Sixel(Box::new(image));
    }

    pub(super) fn feed_image(&mut self, input: &mut &[u8]) {
        let Route::Sixel(image) = &mut self.route else { return };
        let progress = image.decoder.feed(input);
        if image.decoder.is_over_limit() {
            self.limits.exceed(Limit::ImageSize);
        }
        match progress {
            Progress::Waiting => {}
            Progress::Band => image.show_new_rows(&mut self.screen),
            Progress::Ended { .. } => self.end_image(),
        }
    }

    pub(super) fn end_image(&mut self) {
        let Route::Sixel(mut image) = std::mem::replace(&mut self.route, Route::Text) else {
            return;
        };
        image.decoder.finish();
        let size = image.decoder.size();
        if size.area() == 0 {
            return;
        }
        image.show_new_rows(&mut self.screen);
        // What the header promised and no data filled is worth one screenful at most.
        let shown = image.shown.unwrap_or(PixelSize::new(size.width, 0));
        let screenful = self.screen.size().rows * self.screen.cell_size().height;
        let is_outdated =
            shown.width < size.width || image.first_background != Some(image.decoder.background());
        let first = if is_outdated { 0 } else { shown.height };
        image.show_rows(first..size.height.min(shown.height + screenful), &mut self.screen);
        self.image_end = Some(if image.decoder.is_below_last_pixel() {
            ImageEnd::BandBelow
        } else {
            ImageEnd::LastBand
        });
        if self.keeps_last_image {
            let bitmap = Some(image.decoder.to_bitmap()).filter(|bitmap| bitmap.size().area() > 0);
            self.last_image = bitmap.or(self.last_image.take());
        }
    }
}

impl IncomingImage {
    fn show_new_rows(&mut self, screen: &mut Screen) {
        let damage = self.decoder.take_damage();
        if damage.is_empty() {
            return;
        }
        self.first_background.get_or_insert(self.decoder.background());
        // Empty bands that were skipped still need their background.
        let shown = self.shown.unwrap_or(PixelSize::new(self.decoder.size().width, 0));
        self.show_rows(damage.start.min(shown.height)..damage.end, screen);
        self.shown = Some(PixelSize::new(shown.width, shown.height.max(damage.end)));
    }

    fn show_rows(&mut self, rows: Range<usize>, screen: &mut Screen) {
        if rows.is_empty() {
            return;
        }
        let (cell, width) = (screen.cell_size(), self.decoder.size().width);
        let (background, x) = (self.decoder.background(), self.left.0 * cell.width);
        let cols = self.left..self.left + width.div_ceil(cell.width);
        for line in rows.start / cell.height..rows.end.div_ceil(cell.height) {
            while self.cursor_line < line {
                if !screen.index_for_image() {
                    return;
                }
                self.cursor_line += 1;
            }
            let top = line * cell.height;
            let draw = |bitmap: &mut Bitmap| {
                for y in rows.start.max(top)..rows.end.min(top + cell.height) {
                    if !background.is_clear() {
                        bitmap.fill(x, y - top, PixelSize::new(width, 1), background);
                    }
                    bitmap.overlay_row(x, y - top, self.decoder.row(y));
                }
            };
            let above = self.cursor_line - line;
            screen.draw_pixels(above, cols.clone(), self.placement, !background.is_clear(), draw);
        }
    }
}
