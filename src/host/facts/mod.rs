//! What is known about the host, and what follows from that.

mod choice;

pub use choice::Diagnosis;

use super::capabilities::{Capabilities, Graphics, Narrowing, Transport};
use super::depth::is_dec;
use super::dimensions::Dimensions;
use super::protocols::sixel::SixelLimits;
use super::reply::Reply;
use super::tmux::Pane;
use super::{ColorDepth, Preferences};
use crate::picture::{PixelSize, Rgb, Theme};
use crate::vt::ShellReports;
use crate::vt::{HostTraits, PromptOnResize, Screen, WidthRules};

// Hosts that can be told only by their DA2.
const APPLE_TERMINAL: (usize, usize) = (1, 95);
const MOSH: (usize, usize) = (1, 10);
const XTERM_JS: (usize, usize) = (0, 276);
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
    reports_theme: bool,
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
            Reply::HasThemeReports => self.reports_theme = true,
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

    pub fn is_iterm2(&self) -> bool {
        self.is_named(&["iTerm"])
            || self.name.is_empty()
                && !self.is_multiplexer()
                && has_name(&self.environment.program, &["iTerm"])
    }

    /// Ghostty has the same DA2, but tells its name.
    fn is_mosh(&self) -> bool {
        self.model == Some(MOSH) && self.name.is_empty()
    }

    /// As in GNOME Terminal. 7800 is 0.78.
    fn vte_version(&self) -> Option<usize> {
        let is_vte = self.name.is_empty() || self.is_named(&["VTE"]);
        let model =
            self.model.filter(|&(kind, version)| matches!(kind, 61 | 65) && version < 10_000);
        model.filter(|_| is_vte).map(|(_, version)| version)
    }

    /// As in VS Code.
    fn is_xterm_js(&self) -> bool {
        self.is_named(&["xterm.js"]) || self.name.is_empty() && self.model == Some(XTERM_JS)
    }

    /// screen's answers come from outside, at a time of their own.
    pub fn tells_colors(&self) -> bool {
        self.has_answered && self.background.is_some() && !self.is_screen()
    }

    pub fn has_told_palette(&self) -> bool {
        self.palette[0].is_some()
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
        // iTerm2 gives its whole window for that, and in points.
        let text_area = self.text_area.filter(|_| !self.is_iterm2());
        let candidates = [self.cell, text_area.map(per_cell), Some(per_cell(window.pixels))];
        let is_sane =
            |cell: &PixelSize| (2..=100).contains(&cell.width) && (4..=200).contains(&cell.height);
        candidates.into_iter().flatten().find(is_sane).unwrap_or(Screen::STANDARD_CELL)
    }

    pub fn traits(&self, has_pixels: bool) -> HostTraits {
        let width_rules = match version_of(&self.name, "tmux") {
            Some((3, 3)) => WidthRules::Joiners,
            Some(version) if version > (3, 3) => WidthRules::Clusters,
            _ if self.is_old_kitty() => WidthRules::Selectors,
            _ if self.is_named(&["kitty", "ghostty", "foot", "contour", "iTerm2", "WezTerm"]) => {
                WidthRules::Clusters
            }
            _ if version_of(&self.name, "Konsole") >= Some((25, 0)) => WidthRules::Clusters,

            _ => WidthRules::Characters,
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
            width_rules,
            has_pixels,
            prompt_on_resize,
            shell_reports: self.shell_reports(),
            copies_tabs: self.is_named(&["kitty", "foot", "VTE", "iTerm2", "tekwrap"])
                || version_of(&self.name, "tmux") >= Some((3, 6)),
            reset_erases_history: self.is_xterm()
                || self.is_xterm_js()
                || self.is_named(&["kitty", "ghostty", "foot", "VTE", "WezTerm", "tekwrap"]),
            line_feed_ends_wrap: self.keeps_erased_wraps(),
            tells_colors: self.tells_colors(),
        }
    }

    fn shell_reports(&self) -> Option<ShellReports> {
        if self.is_iterm2() || self.is_named(&["WezTerm"]) {
            return Some(ShellReports::Iterm2);
        }
        (self.is_xterm_js() || self.environment.program == "vscode" && !self.is_multiplexer())
            .then_some(ShellReports::VsCode)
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
            Some(APPLE_TERMINAL) if true_color => ColorDepth::Direct,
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
            keeps_erased_wraps: self.keeps_erased_wraps(),
            questions_images: self.is_iterm2() && choice.graphics == Graphics::Iterm2,
            // tmux reports as soon as the mode is set, which may be after we have gone.
            reports_theme: self.reports_theme && !self.is_tmux(),
            has_known_letters: self.is_xterm() || self.is_tmux() || self.is_old_kitty(),
            narrowing: self.narrowing(),
            may_lack_alternate_screen: self.is_screen()
                || self.is_mosh()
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
            has_few_blocks: self.environment.is_console,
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

    fn keeps_erased_wraps(&self) -> bool {
        version_of(&self.name, "kitty").is_some_and(|version| version < (0, 27))
    }

    /// From before it measured text by clusters.
    fn is_old_kitty(&self) -> bool {
        version_of(&self.name, "kitty").is_some_and(|version| version < (0, 42))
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
