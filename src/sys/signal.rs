//! What the system has to tell the event loop.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    ChildChanged,
    WindowChanged,
    #[cfg_attr(windows, expect(dead_code, reason = "Windows has no job control"))]
    Suspend,
    #[cfg_attr(windows, expect(dead_code, reason = "Windows has no job control"))]
    Continue,
    /// Ctrl-C on a keyboard that is not raw.
    Interrupt,
    /// Likewise Ctrl-\, or Ctrl-Break on Windows.
    Quit,
    /// Any other, with its number. It asks us to end.
    End(i32),
}

/// The numbers here are the same on every Unix, and serve for Windows too.
impl Signal {
    pub const HANG_UP: Self = Self::End(1);
    pub const BROKEN_PIPE: Self = Self::End(13);

    pub fn would_end_us(self) -> bool {
        matches!(self, Self::Interrupt | Self::Quit | Self::End(_))
    }

    /// What a shell reports of a process that it has ended.
    pub fn exit_status(self) -> u8 {
        128 + match self {
            Self::Interrupt => 2,
            Self::Quit => 3,
            Self::End(number) => number as u8,
            Self::ChildChanged | Self::WindowChanged | Self::Suspend | Self::Continue => 0,
        }
    }
}

/// Whom an interrupt is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Process,
    /// As for Ctrl-C: also the script that runs us, and the rest of a pipeline.
    Job,
}
