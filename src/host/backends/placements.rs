//! Kitty images that are placed over the cells, a row at a time.

use super::patches::Patcher;
use super::{Backend, StripJob};
use crate::host::protocols::kitty::{ImageId, Kitty, RowPlacement, Scaling};
use crate::host::screen::{Change, HostScreen};
use crate::picture::{Bitmap, Pixel};
use crate::scene::Original;
use crate::vt::{Col, Level, Row};

const MAX_PATCHES: usize = 96;

#[derive(Default)]
pub struct Placements {
    kitty: Kitty,
    patcher: Patcher,
}

impl Backend for Placements {
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        let mut is_erased = false;
        for (row, line, slices) in job.rows() {
            is_erased |= host.paint_under_placements(row, line, slices, job.symbols());
        }
        if is_erased && job.strip.width() > 0 {
            job.change = Change::Everything;
        }
        if job.change == Change::None {
            return;
        }
        if let Some(original) = job.original(host) {
            self.begin_anew(job, host);
            self.place_original(original, job, host);
        } else if job.strip.reaches_beneath_text() {
            self.begin_anew(job, host);
            self.place_levels(job, host);
        } else {
            self.patcher.update(job, host, MAX_PATCHES, |piece, host| {
                if piece.is_whole() {
                    host.retire_placements(
                        piece.top,
                        piece.bitmap.size().height / host.capabilities.cell.height,
                    );
                }
                place(
                    piece.bitmap,
                    (piece.top, piece.left),
                    piece.layer as i32,
                    &mut self.kitty,
                    host,
                );
            });
        }
    }

    /// kitty 0.26 goes on using the other screen's layout until a placement changes.
    fn recover_pictures(&mut self, host: &mut HostScreen) {
        let (cell, out) = (host.capabilities.cell, &mut host.writer.out);
        let image = self.kitty.transmit(&Bitmap::filled(cell, Pixel::CLEAR), out);
        let placement = RowPlacement { image, line: 0 };
        placement.place(Scaling::Cols(1), cell, 0, out);
        placement.delete(out);
    }
}

impl Placements {
    /// What is sent next cannot be patched.
    fn begin_anew(&mut self, job: &StripJob, host: &mut HostScreen) {
        self.patcher.bypass(host);
        host.retire_placements(job.top, job.strip.lines.len());
    }

    fn place_original(&mut self, original: Original, job: &StripJob, host: &mut HostScreen) {
        let image = self.kitty.transmit_png(original.file, &mut host.writer.out);
        let scaling = match original.is_whole_cells(host.capabilities.cell) {
            true => Scaling::Cols(job.strip.width()),
            false => Scaling::None { left: original.left },
        };
        let lines = original.lines_above..original.lines_above + job.strip.lines.len();
        let z = z_of(original.placement.level());
        place_lines(image, lines, (job.top, job.strip.cols.start), scaling, z, host);
    }

    fn place_levels(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        for level in Level::ALL {
            if let Some(bitmap) =
                job.compositor.compose_level(&job.strip, level, job.scene, host.capabilities.grid())
            {
                place(&bitmap, (job.top, job.strip.cols.start), z_of(level), &mut self.kitty, host);
            }
        }
    }
}

fn z_of(level: Level) -> i32 {
    match level {
        Level::BeneathBackgrounds => i32::MIN / 2 - 1,
        Level::BeneathText => -1,
        Level::AboveText => 0,
    }
}

fn place(bitmap: &Bitmap, corner: (Row, Col), z: i32, kitty: &mut Kitty, host: &mut HostScreen) {
    let (size, cell) = (bitmap.size(), host.capabilities.cell);
    let image = kitty.transmit(bitmap, &mut host.writer.out);
    place_lines(
        image,
        0..size.height / cell.height,
        corner,
        Scaling::Cols(size.width / cell.width),
        z,
        host,
    );
}

fn place_lines(
    image: ImageId,
    lines: std::ops::Range<usize>,
    (top, left): (Row, Col),
    scaling: Scaling,
    z: i32,
    host: &mut HostScreen,
) {
    for (row, line) in (top.0..).zip(lines) {
        let placement = RowPlacement { image, line };
        host.writer.move_to(Row(row), left);
        placement.place(scaling, host.capabilities.cell, z, &mut host.writer.out);
        if let Some(shown) = &mut host.shown[row].picture {
            shown.placements.push(placement);
        }
    }
}
