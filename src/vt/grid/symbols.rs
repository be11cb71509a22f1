//! What does not fit into a cell: clusters of characters, links, underline colours and
//! the parts of large characters.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;
use std::sync::Arc;

use super::{Cell, Color, Content, Part};

/// Longer than any emoji sequence; further combining marks are dropped.
const MAX_CLUSTER_BYTES: usize = 48;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Extras {
    pub underline_color: Color,
    /// The body of an OSC 8: parameters, a semicolon and the address.
    pub link: Option<Arc<str>>,
    pub part: Option<Part>,
}

#[derive(Clone, Default)]
pub struct Symbols {
    clusters: Numbered<Arc<str>>,
    extras: Numbered<Extras>,
}

impl Symbols {
    /// `base` with `mark` added, or just `base` if there is no room for that.
    pub fn combine(&mut self, base: Content, mark: char) -> Content {
        let mut text = String::new();
        self.push_text(base, &mut text);
        text.push(mark);
        let id = (text.len() <= MAX_CLUSTER_BYTES).then(|| self.clusters.number(text.into()));
        id.flatten().map_or(base, |id| Content::cluster(id, base.is_wide()))
    }

    pub fn cluster(&self, content: Content) -> Option<&str> {
        self.clusters.values.get(&content.cluster_id()?).map(|text| &**text)
    }

    /// Appends what `content` reads as: nothing for the tail of a wide character.
    pub fn push_text(&self, content: Content, text: &mut String) {
        match self.cluster(content) {
            Some(cluster) => text.push_str(cluster),
            None if content == Content::WIDE_TAIL => {}
            None => text.push(content.character().unwrap_or(' ')),
        }
    }

    /// A space for what is no character.
    pub fn first_character(&self, content: Content) -> char {
        content.character().or_else(|| self.cluster(content)?.chars().next()).unwrap_or(' ')
    }

    pub fn extras(&self, id: u16) -> Extras {
        self.extras.values.get(&id).cloned().unwrap_or_default()
    }

    #[inline]
    pub fn part(&self, cell: Cell) -> Option<Part> {
        Some(cell.style.extras)
            .filter(|&id| id != 0)
            .and_then(|id| self.extras.values.get(&id)?.part)
    }

    /// Zero, which means none, if there is no room.
    pub fn number_extras(&mut self, extras: Extras) -> u16 {
        if extras == Extras::default() { 0 } else { self.extras.number(extras).unwrap_or(0) }
    }

    pub fn wants_sweep(&self) -> bool {
        self.clusters.added.max(self.extras.added) >= SWEEP_INTERVAL
    }

    /// Forgets everything that none of `cells` refers to.
    pub fn sweep(&mut self, cells: impl Iterator<Item = Cell>) {
        let (mut clusters, mut extras) = (HashSet::new(), HashSet::new());
        for cell in cells {
            clusters.extend(cell.content.cluster_id());
            extras.extend((cell.style.extras != 0).then_some(cell.style.extras));
        }
        self.clusters.retain(&clusters);
        self.extras.retain(&extras);
    }
}

const SWEEP_INTERVAL: usize = 4096;
const MAX_NUMBERED: usize = 32768;

/// Gives equal values the same number, never zero. Numbers go round before any is used again,
/// so that the painter's copy of an old cell does not pass for a new one.
#[derive(Clone)]
struct Numbered<T> {
    values: HashMap<u16, T>,
    numbers: HashMap<T, u16>,
    last: u16,
    /// New values offered since the last sweep.
    added: usize,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self { values: HashMap::new(), numbers: HashMap::new(), last: 0, added: 0 }
    }
}

impl<T: Clone + Eq + Hash> Numbered<T> {
    fn number(&mut self, value: T) -> Option<u16> {
        if let Some(&number) = self.numbers.get(&value) {
            return Some(number);
        }
        self.added += 1;
        if self.values.len() >= MAX_NUMBERED {
            return None;
        }
        self.last = self.last.wrapping_add(1);
        while self.last == 0 || self.values.contains_key(&self.last) {
            self.last = self.last.wrapping_add(1);
        }
        self.values.insert(self.last, value.clone());
        self.numbers.insert(value, self.last);
        Some(self.last)
    }

    fn retain(&mut self, live: &HashSet<u16>) {
        self.values.retain(|number, _| live.contains(number));
        self.numbers.retain(|_, number| live.contains(number));
        self.added = 0;
    }
}
