//! Takes parcels in, and keeps them for the placeholders that call for them.

mod places;

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use crate::graphics::base64::DataFault;
use crate::graphics::parcel::{self, Kind, Label, Receipt, Receiver};
use crate::picture::{Picture, PictureId, PixelSize, decode};
use crate::terminal::{Config, Limit, Refusal, Terminal};
use crate::vt::{Fit, Frame, Hold, Pin, Placement, Size};

pub use places::{Places, Stretch};

/// The screen that a stream is run on. Only its pictures are kept.
const UNPACKING_SCREEN: Size = Size { cols: 200, rows: 60 };

/// They belong to neither screen, and outlast clearing: tmux can show their placeholders again at
/// any time.
#[derive(Clone, Default)]
pub struct Parcels {
    receiver: Receiver,
    by_id: BTreeMap<u32, Delivered>,
    /// In a terminal that is itself unpacking one.
    are_refused: bool,
}

#[derive(Clone)]
struct Delivered {
    label: Label,
    /// Of the contents, to tell when they are only sent again.
    digest: u64,
    placement: Placement,
    /// Its place in a pane that has rewrapped its rows.
    narrowed: Option<Placement>,
}

impl Terminal {
    /// Returns whether the operating system command just read is part of a parcel. Even one that is
    /// refused must not reach the clipboard.
    pub(in crate::terminal) fn take_parcel(&mut self) -> bool {
        let is_wanted = self.screen.setup().has_images() && !self.parcels.are_refused;
        match self.parcels.receiver.take(self.parser.string()) {
            Receipt::SomethingElse => return false,
            Receipt::Whole(Ok(parcel)) if is_wanted => self.open_parcel(&parcel),
            Receipt::Whole(Err(DataFault::TooLong)) => self.exceed(Limit::ControlString),
            Receipt::Whole(Err(DataFault::NotBase64)) => self.refuse(Refusal::DamagedImage),
            Receipt::Whole(Ok(_)) | Receipt::Piece => {}
        }
        true
    }

    fn open_parcel(&mut self, parcel: &[u8]) {
        let Some((label, contents)) = Label::split(parcel) else {
            return self.refuse(Refusal::DamagedImage);
        };
        if label.kind == Kind::Nothing {
            self.parcels.by_id.remove(&label.id);
            return;
        }
        let mut hasher = DefaultHasher::new();
        (label.kind, contents).hash(&mut hasher);
        let digest = hasher.finish();
        let Some(picture) = self.picture_for(label, digest, contents) else { return };
        self.deliver(label, digest, picture);
        self.has_had_image = true;
        self.ends_frame = true;
        self.trim_pictures(picture);
    }

    /// The store's picture for a parcel: one that it has already, brought up to date, or a new one.
    fn picture_for(&mut self, label: Label, digest: u64, contents: &[u8]) -> Option<PictureId> {
        let is_same = |old: &&Delivered| match label.key {
            Some(_) => old.label.key == label.key,
            None => old.label.id == label.id && old.digest == digest,
        };
        let earlier = self.parcels.by_id.values().filter(is_same);
        let kept = earlier
            .map(|old| (old.placement.picture, old.digest))
            .find(|&(picture, _)| self.pictures.get(picture).is_some());
        if let Some((picture, _)) = kept.filter(|&(_, old)| old == digest) {
            return Some(picture);
        }
        let mut latest = None;
        for unpacked in self.unpack(label.kind, contents) {
            let unpacked = Arc::unwrap_or_clone(unpacked);
            let picture = match kept {
                Some((picture, _)) => {
                    self.pictures.change(picture, |old| old.replace_with(unpacked));
                    picture
                }
                None => self.add_whole_picture(unpacked)?,
            };
            self.pictures.list(picture);
            latest = Some(picture);
        }
        for old in
            self.parcels.by_id.values_mut().filter(|old| Some(old.placement.picture) == latest)
        {
            old.digest = digest;
        }
        latest
    }

    fn unpack(&mut self, kind: Kind, contents: &[u8]) -> Vec<Arc<Picture>> {
        let picture = match kind {
            Kind::Stream => return self.unpack_stream(contents),
            Kind::Nothing => None,
            Kind::Drawing => parcel::decode_drawing(contents).map(Picture::Drawing),
            Kind::Png => match decode::png(contents) {
                Err(fault) if fault.is_too_large() => {
                    self.exceed(Limit::ImageSize);
                    return Vec::new();
                }
                outcome => outcome.ok().map(Picture::Raster),
            },
        };
        if picture.is_none() {
            self.refuse(Refusal::DamagedImage);
        }
        picture.into_iter().map(Arc::new).collect()
    }

    /// The stream gets a terminal of its own, whose replies and effects go nowhere.
    fn unpack_stream(&mut self, stream: &[u8]) -> Vec<Arc<Picture>> {
        let config = Config { enters_tek: self.config.enters_tek, ..Config::default() };
        let mut terminal = Self::new(UNPACKING_SCREEN, config);
        terminal.parcels.are_refused = true;
        terminal.feed_unattended(stream);
        terminal.close();
        terminal.exceeded_limits.iter().for_each(|&limit| self.exceed(limit));
        let store = &terminal.pictures;
        let pictures: Vec<_> = store.listed().filter_map(|(id, _)| store.share(id)).collect();
        if pictures.is_empty() {
            self.refuse(Refusal::EmptyParcel);
        }
        pictures
    }

    fn deliver(&mut self, label: Label, digest: u64, picture: PictureId) {
        let Some(shown) = self.pictures.get(picture) else { return };
        let fit = match shown.as_raster() {
            Some(raster) => Fit::Pinned(pin(raster.size, label.size, self.screen.cell_size())),
            None => Fit::Framed(Frame {
                is_latest: false,
                crosshair: label.crosshair,
                ..Frame::new(label.size)
            }),
        };
        let is_opaque = || shown.as_raster().is_none_or(|raster| raster.texture().is_opaque());
        let mut placement = Placement { hold: Hold::Placeholders, ..Placement::new(picture, fit) };
        if let Some(old) = self.parcels.by_id.get(&label.id).map(|old| old.placement) {
            // What hides the old pixels can be drawn over them, with no flicker.
            let extent = |fit| {
                if let Fit::Framed(frame) = fit { Fit::Framed(Frame::new(frame.size)) } else { fit }
            };
            if extent(old.fit) == extent(fit) && is_opaque() {
                placement.id = old.id;
                self.screen.change_placement(old.id, |shown| *shown = placement);
            }
            if old.picture != picture && old.frame().is_none() {
                self.release_picture(old.picture);
            }
        }
        let by_id = &mut self.parcels.by_id;
        by_id.insert(label.id, Delivered { label, digest, placement, narrowed: None });
        if by_id.len() > Limit::MAX_STORED_IMAGES
            && let Some((&oldest, _)) = by_id.iter().min_by_key(|(_, parcel)| parcel.placement.id)
        {
            by_id.remove(&oldest);
        }
    }
}

/// A raster that was made for these cells shows pixel for pixel. Any other is fitted to them.
fn pin(natural: PixelSize, cells: Size, cell: PixelSize) -> Pin {
    let needed = Size::covering(natural, cell);
    let fitted = || natural.fitted(Some(cells.cols * cell.width), Some(cells.rows * cell.height));
    Pin { size: (needed != cells).then(fitted), ..Pin::new(cell) }
}
