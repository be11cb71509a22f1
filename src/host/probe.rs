//! Asks the host what it can do, and decides how to show pictures on it.

use std::time::{Duration, Instant};

use super::Preferences;
use super::graphics::{Graphics, Outlet, SixelLimits};
use super::reply::Reply;
use super::tty::Window;
use crate::picture::{PixelSize, Rgb, Theme};
use crate::vt::{Position, Screen};

/// DA1 goes last in every round: its answer says that no others will come.
const END_MARKER: &str = "\x1b[c";
/// Cursor, name, model, cell size, text area and the default colours. No host prints these.
const FIRST_ROUND: &str = "\x1b[6n\x1b[>0q\x1b[>c\x1b[16t\x1b[14t\x1b]10;?\x1b\\\x1b]11;?\x1b\\";
const GEOMETRY_ROUND: &str = "\x1b[6n\x1b[16t\x1b[14t";
/// A few hosts print an APC instead of swallowing it, so it is rubbed out again.
const KITTY_QUESTION: &str = "\x1b7\x1b_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\x1b8\x1b[K";
const PIXEL_MOUSE_QUESTION: &str = "\x1b[?1016$p";
const SIXEL_QUESTIONS: &str = "\x1b[?1;1;0S\x1b[?2;4;0S";

/// With the wait at the start, this keeps the cost of a silent host under half a second.
const EXIT_PATIENCE: Duration = Duration::from_millis(220);
/// A question this old will not be answered any more.
const FORGOTTEN_AFTER: Duration = Duration::from_secs(10);

/// What the host has said about itself.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    name: String,
    model: Option<(usize, usize)>,
    sixel: bool,
    kitty: bool,
    pixel_mouse: bool,
    cell: Option<PixelSize>,
    text_area: Option<PixelSize>,
    foreground: Option<Rgb>,
    background: Option<Rgb>,
    sixel_limits: SixelLimits,
    environment: Environment,
}

/// Hints for what no question reveals.
#[derive(Clone, Debug)]
struct Environment {
    lacks_utf8: bool,
    claims_true_color: bool,
}

impl Default for Environment {
    fn default() -> Self {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
        // A locale that names no encoding is more often unset than meant.
        let encoding = locale.split_once('.').map(|(_, encoding)| encoding.to_ascii_lowercase());
        Self {
            lacks_utf8: encoding.is_some_and(|encoding| !encoding.starts_with("utf")),
            claims_true_color: matches!(
                variable("COLORTERM").as_deref(),
                Some("truecolor" | "24bit")
            ),
        }
    }
}

impl Facts {
    fn is_named(&self, names: &[&str]) -> bool {
        names.iter().any(|name| {
            self.name.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        })
    }

    /// tmux and screen. What they claim says nothing about the terminal around them.
    fn is_multiplexer(&self) -> bool {
        self.is_named(&["tmux"]) || matches!(self.model, Some((83 | 84, _)))
    }

    /// The output that a host's name settles.
    fn graphics_by_name(&self) -> Option<Graphics> {
        if self.is_named(&["kitty", "ghostty"]) {
            Some(Graphics::Kitty)
        } else {
            self.is_named(&["iTerm2", "WezTerm"]).then_some(Graphics::Iterm2)
        }
    }

    /// Apple's Terminal prints parts of any question but the plainest.
    fn takes_any_question(&self) -> bool {
        self.model.is_some_and(|model| model != (1, 95)) || !self.name.is_empty()
    }

    fn may_have_kitty_graphics(&self) -> bool {
        !(self.is_multiplexer() || self.model == Some((1, 95)) || self.is_named(&["XTerm("]))
    }

    fn graphics(&self) -> Graphics {
        match self.graphics_by_name() {
            Some(graphics) => graphics,
            None if self.kitty => Graphics::Kitty,
            None if self.sixel && !self.is_multiplexer() => Graphics::Sixel,
            None if self.environment.lacks_utf8 => Graphics::Ascii,
            None => Graphics::Braille,
        }
    }

    pub fn cell_size(&self, window: Window) -> PixelSize {
        let per_cell = |area: PixelSize| {
            PixelSize::new(area.width / window.size.cols, area.height / window.size.rows)
        };
        let candidates = [self.cell, self.text_area.map(per_cell), Some(per_cell(window.pixels))];
        let is_sane =
            |cell: &PixelSize| (2..=100).contains(&cell.width) && (4..=200).contains(&cell.height);
        candidates.into_iter().flatten().find(is_sane).unwrap_or(Screen::STANDARD_CELL)
    }

    pub fn colors(&self) -> Theme {
        let theme = self.background.map_or(Theme::DARK, Theme::on);
        Theme {
            ink: self.foreground.filter(|_| self.background.is_some()).unwrap_or(theme.ink),
            ..theme
        }
    }

    pub fn outlet(&self, preferences: Preferences, window: Window) -> Outlet {
        Outlet {
            graphics: preferences.graphics.unwrap_or_else(|| self.graphics()),
            cell: self.cell_size(window),
            theme: preferences.theme.unwrap_or(self.colors()),
            host_colors: (preferences.theme.is_none() || self.background.is_some())
                .then(|| self.colors()),
            // Every terminal that is recent enough to tell its name takes 24-bit colour.
            true_color: self.environment.claims_true_color || !self.name.is_empty(),
            pixel_mouse: self.pixel_mouse,
            sixel_limits: self.sixel_limits,
        }
    }
}

#[derive(Default)]
pub struct Probe {
    facts: Facts,
    /// When each unanswered round was asked, oldest first.
    open_rounds: Vec<Instant>,
    round_trip: Option<Duration>,
    second_round_asked: bool,
    cursor: Option<Position>,
}

impl Probe {
    pub fn facts(&self) -> &Facts {
        &self.facts
    }

    pub fn first_round(&mut self) -> Vec<u8> {
        self.ask(FIRST_ROUND)
    }

    /// The questions that only some hosts can be asked safely. Empty until the first round has
    /// been answered, and after the first time.
    pub fn second_round(&mut self, ask_kitty: bool) -> Vec<u8> {
        if !self.has_answered() || std::mem::replace(&mut self.second_round_asked, true) {
            return Vec::new();
        }
        let (facts, mut questions) = (&self.facts, String::new());
        if ask_kitty && facts.graphics_by_name().is_none() && facts.may_have_kitty_graphics() {
            questions += KITTY_QUESTION;
        }
        if facts.takes_any_question() {
            questions += PIXEL_MOUSE_QUESTION;
        }
        if facts.sixel {
            questions += SIXEL_QUESTIONS;
        }
        if questions.is_empty() { Vec::new() } else { self.ask(&questions) }
    }

    pub fn geometry_round(&mut self) -> Vec<u8> {
        (self.cursor, self.facts.text_area) = (None, None);
        if self.has_answered() { self.ask(GEOMETRY_ROUND) } else { Vec::new() }
    }

    pub fn has_answered(&self) -> bool {
        self.round_trip.is_some()
    }

    pub fn is_open(&self) -> bool {
        !self.open_rounds.is_empty()
    }

    /// A host that is known to answer is waited for as long as it needs.
    pub fn patience(&self) -> Duration {
        match self.open_rounds.last() {
            Some(asked) if asked.elapsed() < FORGOTTEN_AFTER => {
                EXIT_PATIENCE + self.round_trip.unwrap_or_default().saturating_sub(asked.elapsed())
            }
            _ => Duration::ZERO,
        }
    }

    /// The answer to the latest question about the cursor, once.
    pub fn take_cursor(&mut self) -> Option<Position> {
        self.cursor.take()
    }

    pub fn note(&mut self, reply: &Reply) {
        let facts = &mut self.facts;
        match *reply {
            Reply::Attributes { sixel } if !self.open_rounds.is_empty() => {
                self.round_trip = Some(self.open_rounds.remove(0).elapsed());
                facts.sixel = sixel;
            }
            Reply::Cursor(position) if self.open_rounds.len() == 1 => self.cursor = Some(position),
            Reply::Model { kind, version } => facts.model = Some((kind, version)),
            Reply::Name(ref name) => facts.name.clone_from(name),
            Reply::CellSize(size) => facts.cell = Some(size),
            Reply::TextArea(size) => facts.text_area = Some(size),
            Reply::Foreground(color) => facts.foreground = Some(color),
            Reply::Background(color) => facts.background = Some(color),
            Reply::SixelRegisters(count) if count >= 2 => facts.sixel_limits.registers = count,
            Reply::SixelArea(size) if size.area() > 0 => facts.sixel_limits.area = size,
            Reply::PixelMouse { known } => facts.pixel_mouse = known,
            Reply::KittyGraphics { ok } => facts.kitty |= ok,
            _ => {}
        }
    }

    fn ask(&mut self, questions: &str) -> Vec<u8> {
        self.open_rounds.push(Instant::now());
        [questions, END_MARKER].concat().into_bytes()
    }
}
