//! Everything that the menu, a bound key or a macro can do.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    View,
    Save,
    ToggleGraphics,
    ErasePage,
    RollBack,
    Dump,
    Copy,
    Emulate,
    Reset,
    ModeLine,
    Echo,
    Printing,
    Debug,
    SendEscapeKey,
    Null,
    Break,
    LongBreak,
    DecKey,
    SendFile,
    HandLine,
    HangUp,
    Reconnect,
    PauseLog,
    ResumeLog,
    Status,
    Help,
    Shell,
    Suspend,
    Quit,
    Menu,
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

/// The menu. `? 0 b f h l m p q r s` are Kermit's keys, and so are `-`, `=` and `x` with Alt.
pub const GROUPS: [(&str, &[Entry]); 4] = [
    (
        "Plot",
        &[
            entry('v', "view", Action::View, "View the plot full screen"),
            entry('w', "save", Action::Save, "Write the plot to a file"),
            entry('t', "toggle-graphics", Action::ToggleGraphics, "Toggle to Tek graphics mode"),
            entry('e', "erase-page", Action::ErasePage, "Erase the Tek page"),
        ],
    ),
    (
        "Screen",
        &[
            entry('u', "roll-back", Action::RollBack, "Roll back through history"),
            entry('f', "dump", Action::Dump, "Dump the screen to a file"),
            entry('y', "copy", Action::Copy, "Copy the screen's text"),
            entry('-', "emulate", Action::Emulate, "Change the emulation..."),
            entry('=', "reset", Action::Reset, "Reset the terminal"),
            entry('m', "mode-line", Action::ModeLine, "Mode line on or off"),
            entry('o', "echo", Action::Echo, "Local echo on or off"),
            entry('g', "printing", Action::Printing, "Printing on or off"),
            entry('d', "debug", Action::Debug, "Debug display on or off"),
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
            entry('k', "key", Action::DecKey, "Send a DEC key..."),
            entry('a', "send-file", Action::SendFile, "Send a file as typed..."),
            entry('|', "hand-line", Action::HandLine, "Hand the line to a command..."),
        ],
    ),
    (
        "Session",
        &[
            entry('q', "pause-log", Action::PauseLog, "Pause the log"),
            entry('r', "resume-log", Action::ResumeLog, "Resume or start the log"),
            entry('h', "hang-up", Action::HangUp, "Hang up"),
            entry('n', "reconnect", Action::Reconnect, "Reconnect"),
            entry('p', "shell", Action::Shell, "Run a local shell"),
            entry('z', "suspend", Action::Suspend, "Suspend tekwrap"),
            entry('x', "exit", Action::Quit, "Exit tekwrap and hang up"),
        ],
    ),
];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|(_, entries)| *entries)
}

/// An action with what it is to be done to. One that needs that and lacks it asks the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    pub action: Action,
    pub argument: Option<String>,
}

impl From<Action> for Order {
    fn from(action: Action) -> Self {
        Self { action, argument: None }
    }
}

impl Action {
    pub fn names() -> impl Iterator<Item = (&'static str, Self)> {
        entries().map(|entry| (entry.name, entry.action)).chain([("menu", Self::Menu)])
    }

    pub fn with(self, argument: impl Into<String>) -> Order {
        Order { action: self, argument: Some(argument.into()) }
    }
}
