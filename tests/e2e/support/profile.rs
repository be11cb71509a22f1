//! What a scripted host answers, and how. The replies were recorded from the real terminals.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delivery {
    Prompt,
    /// Kept back until the test calls `Host::release_replies`.
    Late,
    Bytewise,
    Twice,
    Never,
}

/// Pairs of the start of a query and the whole reply.
type Replies = &'static [(&'static str, &'static str)];

#[derive(Clone, Copy, Debug)]
pub struct Profile {
    replies: Replies,
    pub delivery: Delivery,
}

const WHITE_ON_BLACK: Replies = &[
    ("\x1b]10;?", "\x1b]10;rgb:ffff/ffff/ffff\x1b\\"),
    ("\x1b]11;?", "\x1b]11;rgb:0000/0000/0000\x1b\\"),
];

impl Profile {
    pub const KITTY: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?62;c"),
        ("\x1b[>c", "\x1b[>1;4000;26c"),
        ("\x1b[>0q", "\x1bP>|kitty(0.26.5)\x1b\\"),
        ("\x1b[14t", "\x1b[4;{height};{width}t"),
        ("\x1b[16t", "\x1b[6;{cell_height};{cell_width}t"),
        ("\x1b_Gi=31,", "\x1b_Gi=31;OK\x1b\\"),
    ]);
    pub const XTERM_SIXEL: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?63;1;2;4;6;9;15;16;22;28c"),
        ("\x1b[>c", "\x1b[>19;379;0c"),
        ("\x1b[>0q", "\x1bP>|XTerm(379)\x1b\\"),
        ("\x1b[?1;1;0S", "\x1b[?1;0;1024S"),
        ("\x1b[?2;4;0S", "\x1b[?2;0;1000;1000S"),
    ]);
    /// By the protocol, as are the next two: a kitty that has Unicode placeholders.
    pub const RECENT_KITTY: Self =
        Self::answering(&[("\x1b[c", "\x1b[?62;c"), ("\x1b[>0q", "\x1bP>|kitty(0.35.2)\x1b\\")]);
    pub const RECENT_KITTY_AROUND_TMUX: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?1;2c"),
        ("\x1b[>c", "\x1b[>84;0;0c"),
        ("\x1bPtmux;\x1b\x1b[>0q", "\x1bP>|kitty(0.35.2)\x1b\\\x1b[?62;c"),
    ]);
    pub const WEZTERM: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?65;4;6;18;22c"),
        ("\x1b[>0q", "\x1bP>|WezTerm 20240203-110809-5046fc22\x1b\\"),
        ("\x1b_Gi=31,", "\x1b_Gi=31;OK\x1b\\"),
    ]);
    /// This and the next two are by their source. Its cells are 10x20 pixels, on a screen of double density.
    pub const ITERM2: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?62;4c"),
        ("\x1b[>0q", "\x1bP>|iTerm2 3.5.11\x1b\\"),
        ("\x1b[14t", "\x1b[4;600;900t"),
        ("\x1b]1337;ReportCellSize", "\x1b]1337;ReportCellSize=10.0;5.0;2.0\x1b\\"),
    ]);
    pub const GHOSTTY: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?62;22;52c"),
        ("\x1b[>c", "\x1b[>1;10;0c"),
        ("\x1b[>0q", "\x1bP>|ghostty 1.2.0\x1b\\"),
    ]);
    /// As in VS Code, with images turned on.
    pub const XTERM_JS: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?62;4;9;22c"),
        ("\x1b[>c", "\x1b[>0;276;0c"),
        ("\x1b_Gi=31,", "\x1b_Gi=31;OK\x1b\\"),
    ]);
    /// Of this and the next, only the name was recorded.
    pub const FOOT: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?62;4;22;28c"),
        ("\x1b[>0q", "\x1bP>|foot(1.21.0)\x1b\\"),
    ]);
    /// As in GNOME Terminal.
    pub const VTE: Self = Self::answering(&[
        ("\x1b[c", "\x1b[?61;1;21;22;28c"),
        ("\x1b[>0q", "\x1bP>|VTE(8001)\x1b\\"),
    ]);
    /// As Alacritty.
    pub const TEXT_ONLY: Self = Self::answering(&[("\x1b[c", "\x1b[?6c")]);
    pub const SILENT: Self = Self::TEXT_ONLY.delivered(Delivery::Never);

    /// A host for each output, with the pixels by which its lines may be off.
    pub const OUTPUTS: [(Self, usize); 3] =
        [(Self::KITTY, 2), (Self::XTERM_SIXEL, 2), (Self::TEXT_ONLY, 6)];

    /// Cursor reports and the default colours need not be listed.
    pub const fn answering(replies: Replies) -> Self {
        Self { replies, delivery: Delivery::Prompt }
    }

    pub const fn delivered(self, delivery: Delivery) -> Self {
        Self { delivery, ..self }
    }

    /// The reply to `sequence`, with its `{fields}` yet to be filled in.
    pub(super) fn reply_to(&self, sequence: &str) -> Option<&'static str> {
        let cursor = [("\x1b[6n", "\x1b[{row};{col}R")];
        let mut replies = self.replies.iter().chain(WHITE_ON_BLACK).chain(&cursor);
        replies.find(|(query, _)| sequence.starts_with(query)).map(|&(_, reply)| reply)
    }
}
