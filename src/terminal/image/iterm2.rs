//! iTerm2's images, which belong to their cells as Sixel's do.

use super::{Anchor, ImageEnd};
use crate::graphics::base64::DataFault;
use crate::graphics::iterm2::{Keys, Length, Message};
use crate::picture::{Picture, PixelSize, Raster, decode};
use crate::terminal::{Limit, Refusal, Terminal};
use crate::vt::{Command, Fit, Pin, Placement, ShellReports};

impl Terminal {
    pub(super) fn obey_iterm2(&mut self, message: Message) {
        match message {
            Message::ReportCellSize => {
                let PixelSize { width, height } = self.screen.cell_size();
                self.screen.reply(
                    format!("\x1b]1337;ReportCellSize={height}.0;{width}.0;1.0\x1b\\").as_bytes(),
                );
            }
            Message::ShellReport(body) => {
                self.screen.execute(Command::ShellReport(ShellReports::Iterm2, body))
            }
            Message::Download => self.refuse(Refusal::Download),
            Message::Damaged(DataFault::TooLong) => self.exceed(Limit::ImageData),
            Message::Damaged(DataFault::NotBase64) => self.refuse(Refusal::DamagedImage),
            Message::Image(keys, file) => match decode::with_all_frames(&file) {
                Ok(Some(raster)) => self.show_inline(raster, keys),
                Ok(None) => self.refuse(Refusal::ImageFormat),
                Err(error) if error.fault.is_too_large() => self.exceed(Limit::ImageSize),
                Err(_) => self.refuse(Refusal::DamagedImage),
            },
        }
    }

    /// The cursor ends right of the image, on its last row.
    fn show_inline(&mut self, raster: Raster, keys: Keys) {
        let (cursor, cell, screen) =
            (self.screen.cursor(), self.screen.cell_size(), self.screen.size());
        let mut anchor = if keys.keeps_cursor {
            Anchor::at(cursor, &self.screen)
        } else {
            Anchor::at_cursor(&self.screen)
        };
        let (width, height) = (
            pixels(keys.width, cell.width, screen.cols),
            pixels(keys.height, cell.height, screen.rows),
        );
        let size = match width.zip(height) {
            Some((width, height)) if keys.stretches => PixelSize::new(width, height),
            _ => raster.size.fitted(width, height),
        };
        let scale = (anchor.room(&self.screen) as f32 / size.width as f32).min(1.0);
        let pin = Pin { size: Some(size), scale, shrinks: true, ..Pin::new(cell) };
        let (is_opaque, is_animated) = (raster.texture().is_opaque(), raster.animation.is_some());
        let Some(picture) = self.add_whole_picture(Picture::Raster(raster)) else { return };
        let placement = Placement::new(picture, Fit::Pinned(pin));
        let (spot, shown) = (self.spot_at_cursor(size), pin.rect(size).size);
        let lines = anchor.lay(placement, shown, is_opaque, &mut self.screen);
        if let Some(row) = anchor.nearest_row(lines - 1).filter(|_| !keys.keeps_cursor) {
            self.screen.place_cursor(row, cursor.col + shown.width.div_ceil(cell.width));
            self.image_end = Some(ImageEnd::Beside);
        }
        if is_animated {
            self.animated.insert(picture);
        }
        self.announce_picture(picture);
        self.clear_up_after(&[placement.id], picture, spot);
    }
}

/// Along an axis on which the screen has `cells` of `cell` pixels.
fn pixels(length: Length, cell: usize, cells: usize) -> Option<usize> {
    match length {
        Length::Auto => None,
        Length::Cells(count) => Some(usize::from(count) * cell),
        Length::Pixels(count) => Some(count.into()),
        Length::Percent(share) => Some((usize::from(share) * cells * cell / 100).max(1)),
    }
}
