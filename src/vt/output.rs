//! What the screen sends elsewhere, in the order in which it came about.

use super::ColorQuestion;

/// Printing is passed on in pieces of about this many bytes.
const PRINTED_PIECE: usize = 1 << 12;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Output {
    /// Bytes for the child.
    Reply(Vec<u8>),
    /// The host should be asked first. Later replies must wait for its answer.
    ColorQuestion(ColorQuestion),
    Effect(Effect),
    Print(PrintOrder),
}

/// A request that is for the host and leaves no trace on the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    Bell,
    Title(TitleKind, String),
    PushTitle,
    PopTitle,
    /// An OSC's number and its checked body: the clipboard, a notification and the like.
    Announce(u32, String),
}

/// In the order of OSC 0, 1 and 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TitleKind {
    Both,
    Icon,
    Window,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PrintOrder {
    Data(Vec<u8>),
    EndOfJob,
}

/// Adds `output` to `queue`, as a part of the last entry if it only continues that.
pub(super) fn enqueue(queue: &mut Vec<Output>, output: Output) {
    match (queue.last_mut(), output) {
        (Some(Output::Reply(waiting)), Output::Reply(bytes)) => waiting.extend(bytes),
        (
            Some(Output::Print(PrintOrder::Data(waiting))),
            Output::Print(PrintOrder::Data(bytes)),
        ) if waiting.len() < PRINTED_PIECE => waiting.extend(bytes),
        (Some(Output::Effect(Effect::Bell)), Output::Effect(Effect::Bell)) => {}
        (_, output) => queue.push(output),
    }
}
