//! Placeholders in a multiplexer's pane, for pictures that go to the tekwrap around it as parcels.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};

use super::placeholders::is_clear;
use super::{Backend, StripJob};
use crate::export::{Effort, encode_png};
use crate::graphics::parcel::{self, Kind, Label, MAX_CONTENTS};
use crate::host::capabilities::Carrier;
use crate::host::courier::Courier;
use crate::host::protocols::kitty::ImageId;
use crate::host::protocols::placeholders::{self, MAX_CELLS};
use crate::host::screen::{Change, HostScreen, ShownLine};
use crate::picture::{Bitmap, Picture, PictureId, PixelSize, Point, Raster, Texture, Zoom};
use crate::scene::PixelGrid;
use crate::terminal::Marker;
use crate::vt::{Cell, Col, Fit, Pin, Size, Stamp};

/// A larger drawing takes too long to pack for each frame, and goes as pixels.
const MAX_ELEMENTS: usize = 500_000;

pub struct Parcels {
    courier: Courier,
    /// Makes keys that no other tekwrap has.
    keys: RandomState,
    /// Those whose placeholders are on a screen.
    sent: Vec<Sent>,
    /// They go before the frame, as tmux drops what it should pass on while a pane awaits a redraw.
    in_band: Vec<u8>,
}

struct Sent {
    id: ImageId,
    size: Size,
    /// The topmost in its strip, and whether the strip started with its first row.
    placement: Stamp,
    shows_top: bool,
    /// `None` for a strip that was composed here.
    whole: Option<Whole>,
    /// The host's history shows it too, so it cannot make way for another picture.
    is_in_history: bool,
}

/// One picture that goes as it is, however much of it a strip shows.
#[derive(Clone, Copy, PartialEq)]
struct Whole {
    picture: PictureId,
    state: (usize, u32),
    size: Size,
    crosshair: Option<Point>,
}

impl Parcels {
    pub fn new(carrier: Carrier) -> Self {
        Self {
            courier: Courier::new(carrier),
            keys: RandomState::new(),
            sent: Vec::new(),
            in_band: Vec::new(),
        }
    }

    /// `None` if the strip has to be composed instead.
    fn show_whole(&mut self, job: &StripJob, host: &mut HostScreen) -> Option<()> {
        let whole = whole_picture(job, host)?;
        let placement = job.strip.lines[0].top().placement.id;
        let is_placed_so = |sent: &&Sent| sent.whole.is_some() && sent.placement == placement;
        let earlier =
            self.sent.iter().find(is_placed_so).filter(|sent| sent.size.cols == whole.size.cols);
        let id = match earlier.map(|sent| (sent.id, sent.whole)) {
            Some((id, old)) if old == Some(whole) => id,
            earlier => {
                let (kind, contents) = pack(job.scene.pictures.get(whole.picture)?)?;
                let id = earlier.map_or_else(|| self.id_for(job, whole.size, host), |(id, _)| id);
                let key = Some(self.keys.hash_one(whole.picture));
                let label =
                    Label { id: id.0, size: whole.size, kind, key, crosshair: whole.crosshair };
                self.send(label, &contents, Some(whole), job);
                id
            }
        };
        for (shown, slices) in host.pictures_mut(job.top, job.lines.len()).zip(&job.strip.lines) {
            let slice = slices.top();
            let cell = |col: usize| match col.checked_add_signed(-slice.origin) {
                Some(col) if col < whole.size.cols && slice.row < whole.size.rows => {
                    placeholders::concealed_cell(id, slice.row, col)
                }
                _ => Cell::BLANK,
            };
            shown.art = (0..job.strip.cols.end.0).map(cell).collect();
        }
        Some(())
    }

    fn show_composed(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        let (cell, left) = (host.capabilities.cell, job.strip.cols.start.0);
        let size = Size::new(job.strip.width().min(MAX_CELLS), job.strip.lines.len());
        let bitmap = job.compose(host).crop(
            0,
            0,
            PixelSize::new(size.cols * cell.width, size.rows * cell.height),
        );
        let id = self.id_for(job, size, host);
        // What is drawn here again and again, such as the viewer, is one picture to the user.
        let key = Some(self.keys.hash_one((id.0, job.strip.lines[0].top().placement.picture)));
        let label = Label { id: id.0, size, kind: Kind::Png, key, crosshair: None };
        self.send(label, &png_within_limit(&bitmap), None, job);
        for (row, (shown, line)) in host.pictures_mut(job.top, size.rows).zip(job.lines).enumerate()
        {
            // A cell cannot hold both, so text stays where the picture has nothing.
            let art = (0..size.cols).map(|col| {
                match line.cell(Col(left + col)).content.has_ink()
                    && is_clear(&bitmap, row, col, cell)
                {
                    true => Cell::BLANK,
                    false => placeholders::concealed_cell(id, row, col),
                }
            });
            shown.art = std::iter::repeat_n(Cell::BLANK, left).chain(art).collect();
        }
    }

    /// A picture that takes the very cells of another gets its id, so that nothing goes blank while
    /// it is on its way.
    fn id_for(&mut self, job: &StripJob, size: Size, host: &mut HostScreen) -> ImageId {
        let shown: Vec<_> =
            host.pictures_mut(job.top, job.strip.lines.len()).map(|shown| shown.image()).collect();
        let is_replaced = |sent: &&Sent| {
            !sent.is_in_history && sent.size == size && shown == vec![Some(sent.id); size.rows]
        };
        self.sent
            .iter()
            .find(is_replaced)
            .map(|sent| sent.id)
            .unwrap_or_else(|| self.courier.new_id())
    }

    fn send(&mut self, label: Label, contents: &[u8], whole: Option<Whole>, job: &StripJob) {
        let id = ImageId(label.id);
        self.courier.send(id, [label.to_line().as_bytes(), contents].concat(), &mut self.in_band);
        let is_in_history = self.sent.iter().any(|sent| sent.id == id && sent.is_in_history);
        self.sent.retain(|sent| sent.id != id);
        let top = job.strip.lines[0].top();
        let (placement, shows_top) = (top.placement.id, top.row == 0);
        self.sent.push(Sent { id, size: label.size, placement, shows_top, whole, is_in_history });
    }

    /// A pane that narrows pushes rewrapped rows into its history, where nothing can erase them.
    /// Once the picture has been painted again, they would be a second, broken copy.
    fn take_back_if_repainted(&mut self, old: &Sent) {
        let repaints = |sent: &Sent| sent.placement == old.placement && sent.shows_top;
        if !old.is_in_history && self.sent.iter().any(repaints) {
            let label = Label {
                id: old.id.0,
                size: old.size,
                kind: Kind::Nothing,
                key: None,
                crosshair: None,
            };
            self.courier.send(old.id, label.to_line().into_bytes(), &mut self.in_band);
        }
    }

    fn note_history(&mut self, host: &HostScreen) {
        for sent in &mut self.sent {
            sent.is_in_history |= host.images_in_history.contains(&sent.id);
        }
    }
}

impl Backend for Parcels {
    fn paint_strip(&mut self, job: &mut StripJob, host: &mut HostScreen) {
        self.note_history(host);
        job.choose_tints(host);
        if job.change != Change::None && self.show_whole(job, host).is_none() {
            self.show_composed(job, host);
        }
        for (row, line, slices) in job.rows() {
            let shows = |col| slices.covers(col) && !slices.lie_beneath(col, line.cell(col));
            host.pictures_mut(row, 1)
                .for_each(|shown| placeholders::drop_spare_marks(&mut shown.art, shows));
            host.paint_with_art(row, line, slices, job.symbols());
        }
    }

    fn end_frame(&mut self, host: &mut HostScreen, parked: &VecDeque<ShownLine>) -> Vec<u8> {
        self.note_history(host);
        let has_left = |sent: &mut Sent| {
            let mut pictures =
                host.shown.iter().chain(parked).filter_map(|line| line.picture.as_ref());
            !pictures.any(|shown| shown.image() == Some(sent.id))
        };
        for old in Vec::from_iter(self.sent.extract_if(.., has_left)) {
            self.take_back_if_repainted(&old);
        }
        std::mem::take(&mut self.in_band)
    }
}

fn whole_picture(job: &StripJob, host: &HostScreen) -> Option<Whole> {
    let (runs, scene, cell) = (job.strip.runs(), job.scene, host.capabilities.cell);
    let [run] = &runs[..] else { return None };
    let placement = run.placement();
    let picture = scene.pictures.get(placement.picture)?;
    let (size, crosshair) = match (picture, placement.fit) {
        (Picture::Drawing(_), Fit::Framed(frame)) => {
            let is_live = scene.is_live(placement);
            if frame.zoom != Zoom::WHOLE_PAGE
                || frame.theme.is_some()
                || is_live && !scene.write_through.is_blank()
            {
                return None;
            }
            let crosshair = match scene.marker {
                Some(Marker::Crosshair(at)) if is_live => Some(at),
                _ => frame.crosshair,
            };
            (Size { cols: frame.size.cols.min(host.size.cols), ..frame.size }, crosshair)
        }
        (Picture::Raster(raster), Fit::Pinned(pin))
            if scene.shared_colors.is_none() && is_unaltered(raster, pin) =>
        {
            let size = Size::covering(pin.rect(raster.size).for_cell(pin.cell, cell).size, cell);
            let has_text = job.rows().any(|(_, line, slices)| {
                (0..job.strip.cols.end.0)
                    .map(Col)
                    .any(|col| slices.covers(col) && line.cell(col).content.has_ink())
            });
            if size.cols > host.size.cols || has_text && !raster.texture().is_opaque() {
                return None;
            }
            (size, None)
        }
        _ => return None,
    };
    let whole = Whole { picture: placement.picture, state: picture.state(), size, crosshair };
    (size.cols.max(size.rows) <= MAX_CELLS).then_some(whole)
}

/// Whether fitting the raster to its cells shows it as `pin` does.
fn is_unaltered(raster: &Raster, pin: Pin) -> bool {
    let keeps_shape = pin.size.is_none_or(|size| {
        raster.size.fitted(Some(size.width), None).height.abs_diff(size.height) <= 1
    });
    (1..=PixelGrid::MAX_AREA).contains(&raster.size.area())
        && (pin.left, pin.top, pin.part, pin.has_background) == (0, 0, None, true)
        && keeps_shape
}

fn pack(picture: &Picture) -> Option<(Kind, Vec<u8>)> {
    let packed = match picture {
        Picture::Drawing(drawing) if drawing.len() > MAX_ELEMENTS => return None,
        Picture::Drawing(drawing) => (Kind::Drawing, parcel::encode_drawing(drawing)?),
        Picture::Raster(Raster { png: Some(file), .. }) => (Kind::Png, file.to_vec()),
        Picture::Raster(raster) => (Kind::Png, encode_png(&raster.to_bitmap(), Effort::Quick)),
    };
    (packed.1.len() <= MAX_CONTENTS).then_some(packed)
}

fn png_within_limit(bitmap: &Bitmap) -> Vec<u8> {
    let (file, PixelSize { width, height }) = (encode_png(bitmap, Effort::Quick), bitmap.size());
    if file.len() <= MAX_CONTENTS {
        return file;
    }
    png_within_limit(
        &Texture::from(bitmap).scaled(PixelSize::new(width.div_ceil(2), height.div_ceil(2))),
    )
}
