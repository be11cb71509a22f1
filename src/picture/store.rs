//! All of a terminal's pictures, under one limit on memory.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{Drawing, Raster};

/// A picture's name in its store. A later picture has a greater one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PictureId(u64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Picture {
    Drawing(Drawing),
    Raster(Raster),
}

impl Picture {
    pub fn as_drawing(&self) -> Option<&Drawing> {
        if let Self::Drawing(drawing) = self { Some(drawing) } else { None }
    }

    pub fn as_raster(&self) -> Option<&Raster> {
        if let Self::Raster(raster) = self { Some(raster) } else { None }
    }

    pub fn as_raster_mut(&mut self) -> Option<&mut Raster> {
        if let Self::Raster(raster) = self { Some(raster) } else { None }
    }

    pub fn is_blank(&self) -> bool {
        match self {
            Self::Drawing(drawing) => drawing.is_blank(),
            Self::Raster(raster) => raster.full_size().area() == 0,
        }
    }

    /// Its width over its height.
    pub fn aspect(&self) -> f32 {
        match self {
            Self::Drawing(drawing) => drawing.aspect(),
            Self::Raster(raster) => {
                let size = raster.full_size();
                size.width.max(1) as f32 / size.height.max(1) as f32
            }
        }
    }

    /// It becomes `successor`, in such a way that its [state](Self::state) changes.
    pub fn replace_with(&mut self, mut successor: Self) {
        let edition = self.state().1.wrapping_add(1);
        match &mut successor {
            Self::Drawing(drawing) => drawing.set_edition(edition),
            Self::Raster(raster) => raster.edition = edition,
        }
        *self = successor;
    }

    /// Changes whenever the picture does.
    pub fn state(&self) -> (usize, u32) {
        match self {
            Self::Drawing(drawing) => (drawing.len(), drawing.edition()),
            Self::Raster(raster) => (0, raster.edition),
        }
    }

    pub fn memory_used(&self) -> usize {
        /// More than the bookkeeping takes, so that tiny pictures cannot make the list slow.
        const OVERHEAD: usize = 1 << 10;
        OVERHEAD
            + match self {
                Self::Drawing(drawing) => drawing.memory_used(),
                Self::Raster(raster) => raster.memory_used(),
            }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Entry {
    /// Clones of a store share a picture until one of them changes it.
    picture: Arc<Picture>,
    bytes: usize,
    is_listed: bool,
    /// Not worth much memory once no line shows it: a frame that the next has hidden, or a helper.
    is_passing: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Store {
    entries: BTreeMap<PictureId, Entry>,
    /// The pictures that the user can step through, in the order in which they came.
    listed: Vec<PictureId>,
    /// How many of those have been dropped, passing ones apart.
    forgotten: usize,
    latest: Option<PictureId>,
    next_id: u64,
    bytes: usize,
    /// The memory of the pictures that have become passing since the last trimming.
    passing_bytes: usize,
}

impl Store {
    pub const MAX_BYTES: usize = 256 << 20;
    /// A video must not push out the pictures that came before it, nor fill the memory.
    pub const MAX_PASSING_BYTES: usize = 32 << 20;

    /// The user finds it only once it is [listed](Self::list).
    pub fn add(&mut self, picture: impl Into<Arc<Picture>>) -> PictureId {
        let picture = picture.into();
        let (id, bytes) = (PictureId(self.next_id), picture.memory_used());
        self.next_id += 1;
        self.bytes += bytes;
        self.entries.insert(id, Entry { picture, bytes, is_listed: false, is_passing: false });
        id
    }

    pub fn get(&self, id: PictureId) -> Option<&Picture> {
        self.entries.get(&id).map(|entry| &*entry.picture)
    }

    pub fn share(&self, id: PictureId) -> Option<Arc<Picture>> {
        self.entries.get(&id).map(|entry| entry.picture.clone())
    }

    /// `None` if the picture has been dropped.
    pub fn change<T>(
        &mut self,
        id: PictureId,
        change: impl FnOnce(&mut Picture) -> T,
    ) -> Option<T> {
        let entry = self.entries.get_mut(&id)?;
        let result = change(Arc::make_mut(&mut entry.picture));
        self.bytes -= entry.bytes;
        entry.bytes = entry.picture.memory_used();
        self.bytes += entry.bytes;
        Some(result)
    }

    pub fn remove(&mut self, id: PictureId) {
        self.unlist(id);
        self.bytes -= self.entries.remove(&id).map_or(0, |entry| entry.bytes);
    }

    /// Makes it the latest picture. The first call also puts it at the end of the list.
    pub fn list(&mut self, id: PictureId) {
        if let Some(entry) = self.entries.get_mut(&id) {
            self.latest = Some(id);
            if !std::mem::replace(&mut entry.is_listed, true) {
                self.listed.push(id);
            }
        }
    }

    pub fn unlist(&mut self, id: PictureId) {
        let was_listed =
            self.entries.get_mut(&id).is_some_and(|entry| std::mem::take(&mut entry.is_listed));
        if was_listed && let Some(index) = self.listed.iter().rposition(|&listed| listed == id) {
            self.listed.remove(index);
        }
    }

    /// Lets it go early, once no line shows it.
    pub fn mark_as_passing(&mut self, id: PictureId) {
        if let Some(entry) = self.entries.get_mut(&id).filter(|entry| !entry.is_passing) {
            entry.is_passing = true;
            self.passing_bytes += entry.bytes;
        }
    }

    pub fn is_passing(&self, id: PictureId) -> bool {
        self.entries.get(&id).is_some_and(|entry| entry.is_passing)
    }

    /// The listed pictures that are not blank, oldest first.
    pub fn listed(&self) -> impl DoubleEndedIterator<Item = (PictureId, &Picture)> {
        let pictures = self.listed.iter().filter_map(|&id| Some((id, self.get(id)?)));
        pictures.filter(|(_, picture)| !picture.is_blank())
    }

    /// How many listed pictures have been dropped.
    pub fn forgotten(&self) -> usize {
        self.forgotten
    }

    /// The listed picture that was drawn on last.
    pub fn latest(&self) -> Option<PictureId> {
        let is_there = |id: &PictureId| self.get(*id).is_some_and(|picture| !picture.is_blank());
        self.latest.filter(is_there).or_else(|| Some(self.listed().next_back()?.0))
    }

    pub fn memory_used(&self) -> usize {
        self.bytes
    }

    /// The memory that a clone takes before either changes.
    pub fn size_of_copy(&self) -> usize {
        self.entries.len() * (size_of::<Entry>() + 2 * size_of::<PictureId>())
    }

    pub fn needs_trimming(&self) -> bool {
        self.bytes > Self::MAX_BYTES || self.passing_bytes > Self::MAX_PASSING_BYTES / 4
    }

    /// Drops pictures until the limits hold, the oldest first: passing ones and then other rasters
    /// that are not `shown`, and after those whatever is not `spared`. Returns whether a drawing went.
    pub fn trim(&mut self, shown: &BTreeSet<PictureId>, spared: &[PictureId]) -> bool {
        // Some room is left, so that this is not needed again at once.
        let goal =
            if self.bytes > Self::MAX_BYTES { Self::MAX_BYTES / 16 * 15 } else { Self::MAX_BYTES };
        let is_idle = |id: &PictureId| !shown.contains(id) && !spared.contains(id);
        let passing = self.entries.iter().filter(|(id, entry)| entry.is_passing && is_idle(id));
        let lasting_bytes = self.bytes - passing.map(|(_, entry)| entry.bytes).sum::<usize>();

        self.drop_down_to(goal.min(lasting_bytes + Self::MAX_PASSING_BYTES), |id, entry| {
            entry.is_passing && is_idle(id)
        });
        // Frames leave no gap in the numbers, or a video would renumber the pictures before it.
        self.listed.retain(|id| self.entries.contains_key(id));
        self.drop_down_to(goal, |id, entry| entry.picture.as_raster().is_some() && is_idle(id));
        let has_lost_drawing = self.drop_down_to(goal, |id, _| !spared.contains(id));

        let before = self.listed.len();
        self.listed.retain(|id| self.entries.contains_key(id));
        self.forgotten += before - self.listed.len();
        self.passing_bytes = 0;
        has_lost_drawing
    }

    /// Returns whether a drawing went.
    fn drop_down_to(&mut self, goal: usize, may_go: impl Fn(&PictureId, &Entry) -> bool) -> bool {
        let mut has_lost_drawing = false;
        self.entries.retain(|id, entry| {
            let goes = self.bytes > goal && may_go(id, entry);
            if goes {
                self.bytes -= entry.bytes;
                has_lost_drawing |= entry.picture.as_drawing().is_some();
            }
            !goes
        });
        has_lost_drawing
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::{Bitmap, Element, Pen, Pixel, PixelSize};

    fn add_raster(store: &mut Store, megabytes: usize) -> PictureId {
        let bitmap = Bitmap::filled(PixelSize::new(1 << 18, megabytes), Pixel::CLEAR);
        let id = store.add(Picture::Raster(bitmap.into()));
        store.list(id);
        id
    }

    fn add_drawing(store: &mut Store) -> PictureId {
        let mut drawing = Drawing::default();
        drawing.draw(&Pen::default(), Element::Dot(crate::picture::Point::CENTRE));
        let id = store.add(Picture::Drawing(drawing));
        store.list(id);
        id
    }

    fn listed(store: &Store) -> Vec<PictureId> {
        store.listed().map(|(id, _)| id).collect()
    }

    #[test]
    fn rasters_that_no_line_shows_go_before_older_pictures() {
        let mut store = Store::default();
        let plot = add_drawing(&mut store);
        let [shown, _, newest] = [90; 3].map(|megabytes| add_raster(&mut store, megabytes));
        assert!(store.needs_trimming() && !store.trim(&[shown].into(), &[newest]));
        assert_eq!((listed(&store), store.forgotten()), (vec![plot, shown, newest], 1));

        let huge = add_raster(&mut store, 250);
        assert!(store.trim(&[shown, newest].into(), &[huge]));
        assert_eq!(listed(&store), [huge]);
    }

    #[test]
    fn the_frames_of_a_video_take_little_memory_and_push_nothing_out() {
        let mut store = Store::default();
        let photograph = add_raster(&mut store, 1);
        for _ in 0..300 {
            let frame = add_raster(&mut store, 1);
            store.mark_as_passing(frame);
            if store.needs_trimming() {
                store.trim(&BTreeSet::new(), &[frame]);
            }
            assert!(store.memory_used() < Store::MAX_PASSING_BYTES / 2 * 3);
        }
        assert_eq!(listed(&store)[0], photograph);
    }

    #[test]
    fn a_picture_keeps_its_place_in_the_list_when_it_is_drawn_on_again() {
        let mut store = Store::default();
        let (plot, image) = (add_drawing(&mut store), add_raster(&mut store, 1));
        store.list(plot);
        assert_eq!((listed(&store), store.latest()), (vec![plot, image], Some(plot)));
    }
}
