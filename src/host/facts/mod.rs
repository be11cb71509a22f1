//! What is known about the host, and what follows from that.

mod choice;

pub use choice::Diagnosis;

use super::capabilities::{Capabilities, Narrowing, Transport};
use super::depth::is_dec;
use super::dimensions::Dimensions;
use super::protocols::sixel::SixelLimits;
use super::reply::Reply;
use super::tmux::Pane;
use super::{ColorDepth, Preferences};
use crate::picture::{PixelSize, Rgb, Theme};
use crate::vt::{EmojiWidth, HostTraits, PromptOnResize, Screen};

// Hosts that can be told only by their DA2.
const APPLE_TERMINAL: (usize, usize) = (1, 95);
const MOSH: (usize, usize) = (1, 10);
const MLTERM: (usize, usize) = (24, 279);
const WINDOWS_TERMINAL: (usize, usize) = (0, 10);
const SCREEN: usize = 83;
const TMUX: usize = 84;

#[derive(Clone, Debug, Default)]
pub struct Facts {
    has_answered: bool,
    /// Known once it has been asked for.
    outer: Option<Outer>,
    /// To our session of a tmux on this machine, or it is expected back.
    has_tekwrap_attached: bool,
    name: String,
    model: Option<(usize, usize)>,
    sixel: bool,
    kitty: bool,
    pixel_mouse: bool,
    kitty_keyboard: bool,
    cell: Option<PixelSize>,
    text_area: Option<PixelSize>,
    foreground: Option<Rgb>,
    background: Option<Rgb>,
    palette: [Option<Rgb>; 16],
    sixel_limits: SixelLimits,
    environment: Environment,
}

/// The terminal around tmux or screen.
#[derive(Clone, Debug, Default)]
struct Outer {
    is_reachable: bool,
    name: String,
    sixel: bool,
}

/// Hints for what no question reveals.
#[derive(Clone, Debug)]
struct Environment {
    lacks_utf8: bool,
    claims_true_color: bool,
    depth: ColorDepth,
    program: String,
    has_light_background: bool,
    /// Linux's console, or a DEC terminal.
    is_console: bool,
    names_screen: bool,
}

impl Default for Environment {
    fn default() -> Self {
        let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
        let locale =
            ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
        // A locale that names no encoding is more often unset than meant.
        let encoding = locale.split_once('.').map(|(_, encoding)| encoding.to_ascii_lowercase());
        let term = variable("TERM").unwrap_or_default();
        Self {
            lacks_utf8: encoding.is_some_and(|encoding| !encoding.starts_with("utf")),
            claims_true_color: matches!(
                variable("COLORTERM").as_deref(),
                Some("truecolor" | "24bit")
            ),
            program: variable("TERM_PROGRAM").or(variable("LC_TERMINAL")).unwrap_or_default(),
            has_light_background: variable("COLORFGBG")
                .is_some_and(|colors| colors.ends_with(";7") || colors.ends_with(";15")),
            depth: ColorDepth::of_term(&term),
            names_screen: variable("STY").is_some() || term.starts_with("screen"),
            is_console: term.starts_with("linux") || is_dec(&term),
        }
    }
}

impl Facts {
    pub fn note(&mut self, reply: &Reply) {
        if let Some(outer) = &mut self.outer {
            match *reply {
                Reply::Attributes { sixel, is_vt100: false } => {
                    return (outer.is_reachable, outer.sixel) = (true, sixel);
                }
                Reply::Name(ref name) => return outer.name.clone_from(name),
                _ => {}
            }
        }
        match *reply {
            Reply::Attributes { sixel, .. } => (self.has_answered, self.sixel) = (true, sixel),
            Reply::Model { kind, version } => self.model = Some((kind, version)),
            Reply::Name(ref name) => self.name.clone_from(name),
            Reply::CellSize(size) => self.cell = Some(size),
            Reply::TextArea(size) => self.text_area = Some(size),
            Reply::Foreground(color) => self.foreground = Some(color),
            Reply::Background(color) => self.background = Some(color),
            Reply::Palette(index @ ..16, color) => self.palette[index] = Some(color),
            Reply::SixelRegisters(count @ 2..) => self.sixel_limits.registers = count,
            Reply::SixelArea(size) if size.width.min(size.height) > 0 => {
                self.sixel_limits.area = size
            }
            Reply::PixelMouse { known } => self.pixel_mouse = known,
            Reply::KittyKeyboard => self.kitty_keyboard = true,
            Reply::KittyGraphics { ok } => self.kitty |= ok,
            _ => {}
        }
    }

    /// From now on, answers that tmux would not give are the outer terminal's.
    pub fn look_beyond(&mut self, pane: Option<Pane>) {
        let known = |pane: Pane| Outer {
            is_reachable: pane.passes_through,
            name: pane.terminal_name,
            sixel: pane.terminal_has_sixel,
        };
        self.outer = Some(pane.map(known).unwrap_or_default());
    }

    pub fn has_heard_from_outside(&self) -> bool {
        self.outer.as_ref().is_some_and(|outer| outer.is_reachable)
    }

    pub fn has_tekwrap_attached(&self) -> bool {
        self.has_tekwrap_attached
    }

    pub fn set_tekwrap_attached(&mut self, is_attached: bool) {
        self.has_tekwrap_attached = is_attached;
    }

    pub fn is_tmux(&self) -> bool {
        self.is_named(&["tmux"]) || matches!(self.model, Some((TMUX, _)))
    }

    pub fn is_tekwrap(&self) -> bool {
        self.is_named(&["tekwrap"])
    }

    /// screen asks the terminal around it, and answers our later questions meanwhile.
    pub fn owes_background(&self) -> bool {
        self.is_screen() && self.background.is_none()
    }

    pub fn forget_text_area(&mut self) {
        self.text_area = None;
    }

    pub fn has_sixel(&self) -> bool {
        self.sixel
    }

    /// Apple's Terminal prints parts of any question but the plainest.
    pub fn takes_any_question(&self) -> bool {
        self.model.is_some_and(|model| model != APPLE_TERMINAL) || !self.name.is_empty()
    }

    fn narrowing(&self) -> Narrowing {
        // Alacritty tells no name, but it has kitty's keyboard.
        let rewraps = self.is_named(&["kitty", "ghostty", "foot", "Konsole", "VTE"])
            || self.is_tmux()
            || self.name.is_empty() && self.kitty_keyboard;
        match rewraps {
            true => Narrowing::Rewraps,
            false if self.is_xterm() => Narrowing::Cuts,
            false => Narrowing::Unknown,
        }
    }

    pub fn cell_size(&self, window: Dimensions) -> PixelSize {
        let per_cell = |area: PixelSize| {
            PixelSize::new(area.width / window.size.cols, area.height / window.size.rows)
        };
        let candidates = [self.cell, self.text_area.map(per_cell), Some(per_cell(window.pixels))];
        let is_sane =
            |cell: &PixelSize| (2..=100).contains(&cell.width) && (4..=200).contains(&cell.height);
        candidates.into_iter().flatten().find(is_sane).unwrap_or(Screen::STANDARD_CELL)
    }

    pub fn traits(&self) -> HostTraits {
        let emoji_width = match version_of(&self.name, "kitty") {
            Some(version) if version < (0, 42) => EmojiWidth::Selectors,
            _ if self.is_named(&["kitty", "ghostty", "foot", "contour", "iTerm2", "WezTerm"]) => {
                EmojiWidth::Clusters
            }
            _ if version_of(&self.name, "Konsole") >= Some((25, 0)) => EmojiWidth::Clusters,
            _ => EmojiWidth::Characters,
        };
        let prompt_on_resize = match self.narrowing() {
            Narrowing::Cuts => PromptOnResize::Kept,
            _ if self.is_named(&["kitty", "ghostty"]) => PromptOnResize::WipedIfMarked,
            _ if self.is_named(&["Konsole"]) => PromptOnResize::RewrappedAboveCursor,
            _ => PromptOnResize::Rewrapped,
        };
        HostTraits {
            colors: self.colors(),
            palette: self.palette,
            has_kitty_keyboard: self.kitty_keyboard,
            emoji_width,
            prompt_on_resize,
        }
    }

    /// `changed_colors` are the defaults that the child has given the host since.
    pub fn capabilities(
        &self,
        preferences: Preferences,
        window: Dimensions,
        changed_colors: Option<Theme>,
    ) -> Capabilities {
        let colors = changed_colors.unwrap_or(self.colors());
        // Every terminal that is recent enough to tell its name takes 24-bit colour.
        let claims_true_color = self.environment.claims_true_color || !self.name.is_empty();
        // Inside screen, COLORTERM is left over from the terminal around it.
        let true_color = claims_true_color && !self.is_screen();
        let depth = match self.model {
            Some((SCREEN, _)) if claims_true_color => ColorDepth::Indexed,
            Some(APPLE_TERMINAL | (SCREEN, _)) if self.environment.depth == ColorDepth::Direct => {
                ColorDepth::Indexed
            }
            _ if true_color => ColorDepth::Direct,
            _ => self.environment.depth,
        };
        let choice = self.choice(preferences.graphics);
        let depth = preferences.depth.unwrap_or(depth);
        // A parcel's id is one of the 256 colours.
        let depth = match choice.transport {
            Transport::Parcels(_) if depth != ColorDepth::Direct => ColorDepth::Indexed,
            _ => depth,
        };
        Capabilities {
            graphics: choice.graphics,
            transport: choice.transport,
            misplaces_saved_cursor: self.is_xterm()
                && self.model.is_some_and(|(_, version)| version <= 379),
            strands_placements: self.is_named(&["kitty"]),
            narrowing: self.narrowing(),
            may_lack_alternate_screen: self.is_screen()
                || self.model == Some(MOSH)
                || self.environment.is_console,
            cell: self.cell_size(window),
            cols: window.size.cols,
            theme: preferences.theme.unwrap_or(colors),
            host_colors: (preferences.theme.is_none() || self.background.is_some())
                .then_some(colors),
            depth,
            true_color: preferences.depth.map_or(true_color, |depth| depth == ColorDepth::Direct),
            has_double_lines: self.is_named(&["XTerm(", "Konsole", "WezTerm"])
                || matches!(self.model, Some(APPLE_TERMINAL | MLTERM | WINDOWS_TERMINAL))
                    && self.name.is_empty(),
            has_underline_styles: !self.is_xterm()
                && !matches!(self.model, Some(APPLE_TERMINAL | (SCREEN, _))),
            kitty_keyboard: self.kitty_keyboard,
            pixel_mouse: self.pixel_mouse,
            sixel_limits: self.sixel_limits,
        }
    }

    fn is_named(&self, names: &[&str]) -> bool {
        has_name(&self.name, names)
    }

    fn is_xterm(&self) -> bool {
        self.is_named(&["XTerm("])
    }

    fn is_multiplexer(&self) -> bool {
        self.is_tmux() || self.is_screen()
    }

    /// Another terminal that gives screen's answer might print the string that screen passes on.
    pub fn is_surely_screen(&self) -> bool {
        self.is_screen() && self.environment.names_screen
    }

    pub fn is_screen(&self) -> bool {
        matches!(self.model, Some((SCREEN, _)))
    }

    fn colors(&self) -> Theme {
        let assumed =
            if self.environment.has_light_background { Theme::LIGHT } else { Theme::DARK };
        let theme = self.background.map_or(assumed, Theme::on);
        Theme {
            ink: self.foreground.filter(|_| self.background.is_some()).unwrap_or(theme.ink),
            ..theme
        }
    }
}

fn has_name(full: &str, names: &[&str]) -> bool {
    names
        .iter()
        .any(|name| full.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name)))
}

/// The first two numbers after the name.
fn version_of(full: &str, name: &str) -> Option<(u32, u32)> {
    let mut numbers = full
        .strip_prefix(name)?
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|part| part.parse().ok());
    numbers.next().zip(numbers.next())
}
