//! Everything that the menu, a bound key or a macro can do.

use super::dec_keys::NamedKey;
use crate::sys::signals::HAS_JOB_CONTROL;
use crate::terminal::Emulation;
use std::num::NonZeroU32;

/// One that needs an argument and has none asks the user for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    View,
    Save,
    Notebook,
    ToggleGraphics,
    ErasePage,
    RollBack(Distance),
    Dump,
    Copy,
    Emulate(Option<Emulation>),
    Reset,
    ModeLine,
    Echo,
    Printing,
    Debug,
    Speed(Option<Speed>),
    SendEscapeKey,
    Null,
    Break,
    LongBreak,
    DecKey(Option<NamedKey>),
    SendFile(Option<String>),
    KermitSend(Option<String>),
    KermitReceive(Option<String>),
    HandLine(Option<String>),
    HangUp,
    Reconnect,
    PauseLog,
    ResumeLog(Option<String>),
    Status,
    Help,
    Shell(Option<String>),
    Suspend,
    Quit,
    Menu,
}

/// In baud. `None` is as fast as the far end sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Speed(pub Option<NonZeroU32>);

impl Speed {
    pub const USUAL: [&str; 7] = ["full", "110", "300", "1200", "2400", "9600", "19200"];

    pub fn parse(text: &str) -> Option<Self> {
        if text.eq_ignore_ascii_case("full") {
            Some(Self(None))
        } else {
            text.parse().ok().map(|baud| Self(NonZeroU32::new(baud)))
        }
    }
}

/// How far back the history opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distance {
    Line,
    Screen,
    All,
}

impl Distance {
    pub const NAMED: [(&str, Self); 3] =
        [("line", Self::Line), ("screen", Self::Screen), ("all", Self::All)];
}

pub struct Entry {
    /// `None` for the escape key.
    pub key: Option<char>,
    /// What the settings call it.
    pub name: &'static str,
    pub label: &'static str,
    pub action: Action,
}

const fn entry(key: char, name: &'static str, action: Action, label: &'static str) -> Entry {
    Entry { key: Some(key), name, label, action }
}

/// The menu. `? 0 b c f h l m p q r s` are Kermit's keys, and so are `-`, `=` and `x` with Alt.
pub const GROUPS: [(&str, &[Entry]); 4] = [
    (
        "Plot",
        &[
            entry('v', "view", Action::View, "View the pictures full screen"),
            entry('w', "save", Action::Save, "Write the picture to a file"),
            entry('>', "notebook", Action::Notebook, "Keep history as a web page"),
            entry('t', "toggle-graphics", Action::ToggleGraphics, "Toggle to Tek graphics mode"),
            entry('e', "erase-page", Action::ErasePage, "Erase the Tek page"),
        ],
    ),
    (
        "Screen",
        &[
            entry(
                'u',
                "roll-back",
                Action::RollBack(Distance::Screen),
                "Roll back through history",
            ),
            entry('f', "dump", Action::Dump, "Dump the screen to a file"),
            entry('y', "copy", Action::Copy, "Copy the screen's text"),
            entry('-', "emulate", Action::Emulate(None), "Change the emulation..."),
            entry('=', "reset", Action::Reset, "Reset the terminal"),
            entry('m', "mode-line", Action::ModeLine, "Mode line on or off"),
            entry('o', "echo", Action::Echo, "Local echo on or off"),
            entry('g', "printing", Action::Printing, "Printing on or off"),
            entry('d', "debug", Action::Debug, "Debug display on or off"),
            entry('<', "speed", Action::Speed(None), "Slow down to a line speed..."),
            entry('s', "status", Action::Status, "Status"),
            entry('?', "help", Action::Help, "Help"),
        ],
    ),
    (
        "Send",
        &[
            Entry {
                key: None,
                name: "escape-key",
                label: "Send this key itself",
                action: Action::SendEscapeKey,
            },
            entry('0', "null", Action::Null, "Send NUL"),
            entry('b', "break", Action::Break, "Send BREAK"),
            entry('l', "long-break", Action::LongBreak, "Send a long BREAK"),
            entry('k', "key", Action::DecKey(None), "Send a DEC key..."),
            entry('i', "kermit-receive", Action::KermitReceive(None), "Receive files by Kermit..."),
            entry('j', "kermit-send", Action::KermitSend(None), "Send a file by Kermit..."),
            entry('a', "send-file", Action::SendFile(None), "Send a file as typed..."),
            entry('|', "hand-line", Action::HandLine(None), "Hand the line to a command..."),
        ],
    ),
    (
        "Session",
        &[
            entry('q', "pause-log", Action::PauseLog, "Pause the log"),
            entry('r', "resume-log", Action::ResumeLog(None), "Resume or start the log"),
            entry('h', "hang-up", Action::HangUp, "Hang up"),
            entry('n', "reconnect", Action::Reconnect, "Reconnect"),
            entry('p', "shell", Action::Shell(None), "Run a local shell"),
            entry('z', "suspend", Action::Suspend, "Suspend tekwrap"),
            entry('x', "exit", Action::Quit, "Exit tekwrap and hang up"),
        ],
    ),
];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|(_, entries)| *entries).filter(|entry| entry.is_offered())
}

impl Entry {
    /// Whether it has a meaning on this system.
    pub fn is_offered(&self) -> bool {
        self.action != Action::Suspend || HAS_JOB_CONTROL
    }
}

impl Action {
    pub fn names() -> impl Iterator<Item = (&'static str, Self)> {
        // Settings that are shared between systems may bind what is not offered here.
        GROUPS
            .iter()
            .flat_map(|(_, entries)| *entries)
            .map(|entry| (entry.name, entry.action.clone()))
            .chain([("menu", Self::Menu)])
    }
}
