//! What is known about the host, and what follows from that.

use super::graphics::{Graphics, Outlet, SixelLimits};
use super::reply::Reply;
use super::tty::Window;
use super::{ColorDepth, Preferences};
use crate::picture::{PixelSize, Rgb, Theme};
use crate::vt::{EmojiWidth, HostTraits, Screen};

// Hosts that can be told only by their DA2.
const APPLE_TERMINAL: (usize, usize) = (1, 95);
const MLTERM: (usize, usize) = (24, 279);
const WINDOWS_TERMINAL: (usize, usize) = (0, 10);
const SCREEN: usize = 83;
const TMUX: usize = 84;

#[derive(Clone, Debug, Default)]
pub struct Facts {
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

/// Hints for what no question reveals.
#[derive(Clone, Debug)]
struct Environment {
    lacks_utf8: bool,
    claims_true_color: bool,
    depth: ColorDepth,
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
            depth: ColorDepth::of_term(&variable("TERM").unwrap_or_default()),
        }
    }
}

impl Facts {
    pub fn note(&mut self, reply: &Reply) {
        match *reply {
            Reply::Attributes { sixel } => self.sixel = sixel,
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

    pub fn may_have_kitty_graphics(&self) -> bool {
        let is_settled = self.graphics_by_name().is_some() || self.is_xterm();
        !(is_settled || self.is_multiplexer() || self.model == Some(APPLE_TERMINAL))
    }

    /// xterm cuts its lines when its window narrows.
    pub fn rewraps(&self) -> bool {
        !self.is_xterm()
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

    pub fn traits(&self) -> HostTraits {
        let emoji_width = match self.version_of("kitty") {
            Some(version) if version < (0, 42) => EmojiWidth::Selectors,
            _ if self.is_named(&["kitty", "ghostty", "foot", "contour", "iTerm2", "WezTerm"]) => {
                EmojiWidth::Clusters
            }
            _ => EmojiWidth::Characters,
        };
        HostTraits {
            colors: self.colors(),
            palette: self.palette,
            has_kitty_keyboard: self.kitty_keyboard,
            emoji_width,
        }
    }

    /// `changed_colors` are the defaults that the child has given the host since.
    pub fn outlet(
        &self,
        preferences: Preferences,
        window: Window,
        changed_colors: Option<Theme>,
    ) -> Outlet {
        let colors = changed_colors.unwrap_or(self.colors());
        // Every terminal that is recent enough to tell its name takes 24-bit colour.
        let true_color = self.environment.claims_true_color || !self.name.is_empty();
        let depth = match self.model {
            Some(APPLE_TERMINAL | (SCREEN, _)) if self.environment.depth == ColorDepth::Direct => {
                ColorDepth::Indexed
            }
            _ if true_color => ColorDepth::Direct,
            _ => self.environment.depth,
        };
        Outlet {
            graphics: preferences.graphics.unwrap_or_else(|| self.graphics()),
            cell: self.cell_size(window),
            cols: window.size.cols,
            theme: preferences.theme.unwrap_or(colors),
            host_colors: (preferences.theme.is_none() || self.background.is_some())
                .then_some(colors),
            depth: preferences.depth.unwrap_or(depth),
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
        names.iter().any(|name| {
            self.name.get(..name.len()).is_some_and(|start| start.eq_ignore_ascii_case(name))
        })
    }

    /// The first two numbers after the name.
    fn version_of(&self, name: &str) -> Option<(u32, u32)> {
        let mut numbers = self
            .name
            .strip_prefix(name)?
            .split(|c: char| !c.is_ascii_digit())
            .filter_map(|part| part.parse().ok());
        numbers.next().zip(numbers.next())
    }

    fn is_xterm(&self) -> bool {
        self.is_named(&["XTerm("])
    }

    /// tmux and screen. What they claim says nothing about the terminal around them.
    fn is_multiplexer(&self) -> bool {
        self.is_named(&["tmux"]) || matches!(self.model, Some((SCREEN | TMUX, _)))
    }

    /// The output that a host's name settles.
    fn graphics_by_name(&self) -> Option<Graphics> {
        if self.is_named(&["kitty", "ghostty"]) {
            Some(Graphics::Kitty)
        } else {
            self.is_named(&["iTerm2", "WezTerm"]).then_some(Graphics::Iterm2)
        }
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

    fn colors(&self) -> Theme {
        let theme = self.background.map_or(Theme::DARK, Theme::on);
        Theme {
            ink: self.foreground.filter(|_| self.background.is_some()).unwrap_or(theme.ink),
            ..theme
        }
    }
}
