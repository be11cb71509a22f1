//! Kermit's two sequences by which the far end calls on something that the user has defined.

use crate::vt::Sequence;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Macro {
    TerminalS,
    TerminalR,
}

impl Macro {
    /// `CSI ? 34 h` and `CSI ? 34 l`.
    #[inline]
    pub(super) fn called_by(sequence: &Sequence) -> Option<Self> {
        let called = match (sequence.marker, sequence.final_byte) {
            (b'?', b'h') => Self::TerminalS,
            (b'?', b'l') => Self::TerminalR,
            _ => return None,
        };
        (sequence.intermediates().is_empty() && sequence.selectors().any(|mode| mode == 34))
            .then_some(called)
    }
}
