//! Takes parcels past a multiplexer, to the tekwrap around it.

mod spool;

pub use spool::Spool;

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use super::capabilities::Carrier;
use super::protocols::kitty::ImageId;
use super::{gnu_screen, tmux};
use crate::graphics::parcel;
use crate::vt::placeholder::MARKS;

/// An id is a colour that no multiplexer rounds, and a mark. screen can hold only so many
/// combinations of marks. The filter has the same numbers.
const COLORS: u32 = 240;
const TOP_BYTES: u32 = 31;
/// Beyond this much the oldest parcels that have not been sent are dropped.
const MAX_WAITING_BYTES: usize = 32 << 20;

/// The text of `tekwrap remote-filter`.
pub fn filter_script() -> String {
    let octal = |mark: &char| mark.to_string().bytes().map(|byte| format!("\\{byte:o}")).collect();
    let marks: Vec<String> = MARKS[..=TOP_BYTES as usize].iter().map(octal).collect();
    include_str!("filter.sh").replace("@MARKS@", &marks.join(" ")).replace("@SEND@", spool::SEND)
}

pub struct Courier {
    carrier: Carrier,
    spool: Option<Spool>,
    last_number: u32,
    queue: Arc<Mutex<Queue>>,
    /// Running tmux takes too long to do between keys.
    worker: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Queue {
    parcels: VecDeque<(ImageId, Vec<u8>)>,
    has_worker: bool,
}

impl Courier {
    pub fn new(carrier: Carrier) -> Self {
        Self {
            carrier,
            // A tmux on another machine could not send from it.
            spool: (carrier != Carrier::TmuxPassthrough).then(Spool::open).flatten(),
            last_number: RandomState::new().hash_one(0) as u32,
            queue: Arc::default(),
            worker: None,
        }
    }

    /// All senders on a machine count on from one another, since their pictures share a terminal.
    pub fn new_id(&mut self) -> ImageId {
        let last = self.spool.as_ref().and_then(Spool::last_number).unwrap_or(self.last_number);
        self.last_number = last.wrapping_add(1) % (COLORS * TOP_BYTES);
        if let Some(spool) = &self.spool {
            spool.set_last_number(self.last_number);
        }
        ImageId((self.last_number / COLORS + 1) << 24 | (self.last_number % COLORS + 16))
    }

    /// What has to go by way of the terminal is added to `out`.
    pub fn send(&mut self, id: ImageId, parcel: Vec<u8>, out: &mut Vec<u8>) {
        let pieces = parcel::pieces(&parcel).map(String::into_bytes);
        match self.carrier {
            Carrier::TmuxBuffer => drop(pieces),
            Carrier::TmuxPassthrough => out.extend(pieces.flat_map(|piece| tmux::wrap(&piece))),
            Carrier::Screen => out.extend(pieces.flat_map(|piece| gnu_screen::wrap(&piece))),
        }
        if let Some(spool) = self.spool.clone() {
            self.enqueue(id, parcel, spool);
        }
    }

    fn enqueue(&mut self, id: ImageId, parcel: Vec<u8>, spool: Spool) {
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        queue.parcels.retain(|(waiting, _)| *waiting != id);
        queue.parcels.push_back((id, parcel));
        while queue.parcels.iter().map(|(_, parcel)| parcel.len()).sum::<usize>()
            > MAX_WAITING_BYTES
        {
            queue.parcels.pop_front();
        }
        if !queue.has_worker {
            let (shared, sends) = (self.queue.clone(), self.carrier == Carrier::TmuxBuffer);
            self.worker = thread::Builder::new().spawn(move || work(&shared, &spool, sends)).ok();
            queue.has_worker = self.worker.is_some();
        }
    }
}

fn work(queue: &Mutex<Queue>, spool: &Spool, sends: bool) {
    let next = || {
        let mut queue = queue.lock().unwrap_or_else(PoisonError::into_inner);
        queue.has_worker = !queue.parcels.is_empty();
        queue.parcels.pop_front()
    };
    while let Some((id, parcel)) = next() {
        spool.keep(id.0, &parcel, sends);
    }
}

impl Drop for Courier {
    /// The last picture must still get there.
    fn drop(&mut self) {
        let _ = self.worker.take().map(JoinHandle::join);
    }
}
