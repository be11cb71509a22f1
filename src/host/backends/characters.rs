//! Braille, blocks or ASCII, which any host shows.

use super::{Backend, StripJob};
use crate::host::screen::{Change, HostScreen};
use crate::host::text_art;
use crate::vt::Cell;

pub struct Characters;

impl Backend for Characters {
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        if job.change != Change::None {
            let art = text_art::draw(&job.strip, job.scene, job.compositor, host.capabilities);
            for (picture, cells) in host.pictures_mut(job.top, art.len()).zip(art) {
                picture.art = [vec![Cell::BLANK; job.strip.cols.start.0], cells].concat();
            }
        }
        for (row, line, slices) in job.rows() {
            host.paint_with_art(row, line, slices, job.symbols());
        }
    }
}
