//! Chooses how to show pictures, and can say why.

use super::{
    APPLE_TERMINAL, Facts, MLTERM, MOSH, SCREEN, WINDOWS_TERMINAL, XTERM_JS, has_name, version_of,
};
use crate::host::capabilities::{Carrier, Graphics, Transport};
use crate::host::dimensions::Dimensions;
use crate::host::tmux::takes_parcels;
use crate::host::{ColorDepth, Preferences};

pub struct Choice {
    pub graphics: Graphics,
    pub transport: Transport,
    reason: &'static str,
}

/// What `tekwrap doctor` reports.
pub struct Diagnosis {
    pub findings: Vec<(&'static str, String)>,
    pub choice: String,
    pub advice: Vec<String>,
}

impl Facts {
    pub fn may_have_kitty_graphics(&self) -> bool {
        let is_settled = self.graphics_by_name().is_some() || self.is_xterm();
        !(is_settled
            || self.is_multiplexer()
            || self.is_mosh()
            || self.model == Some(APPLE_TERMINAL))
    }

    fn carrier(&self) -> Option<Carrier> {
        let is_reached = self
            .outer
            .as_ref()
            .is_some_and(|outer| outer.is_reachable && takes_parcels(&outer.name));
        match is_reached {
            _ if self.environment.lacks_utf8 => None,
            _ if self.has_tekwrap_attached => Some(Carrier::TmuxBuffer),
            true if self.is_screen() => Some(Carrier::Screen),
            true => Some(Carrier::TmuxPassthrough),
            false => None,
        }
    }

    pub(super) fn choice(&self, wanted: Option<Graphics>) -> Choice {
        if let Some(carrier) = self.carrier().filter(|_| wanted.is_none()) {
            let reason = match carrier {
                Carrier::TmuxBuffer => "it is attached to this tmux, whose buffers carry them",
                Carrier::TmuxPassthrough => "tmux's passthrough reaches it",
                Carrier::Screen => "screen passes them on while this window is in view",
            };
            return Choice {
                graphics: Graphics::Kitty,
                transport: Transport::Parcels(carrier),
                reason,
            };
        }
        let (graphics, reason) = wanted
            .map_or_else(|| self.best_graphics(), |graphics| (graphics, "you asked for that"));
        let outer = self.outer.as_ref().filter(|outer| outer.is_reachable);
        let transport = match graphics {
            Graphics::Kitty if self.is_tmux() => Transport::PlaceholdersThroughTmux,
            Graphics::Kitty if has_placeholders(&self.name) => Transport::Placeholders,
            Graphics::Sixel if self.is_tmux() && self.sixel => Transport::InTmux,
            Graphics::Sixel if self.is_tmux() && outer.is_some() => Transport::OverTmux,
            _ => Transport::Direct,
        };
        Choice { graphics, transport, reason }
    }

    fn best_graphics(&self) -> (Graphics, &'static str) {
        let text = |reason| (self.best_characters(), reason);
        if self.is_tmux() {
            // What tmux claims says nothing about the terminal around it.
            return match &self.outer {
                Some(outer) if outer.is_reachable && has_placeholders(&outer.name) => (
                    Graphics::Kitty,
                    "the terminal around tmux has them, with Unicode placeholders",
                ),
                Some(outer) if has_name(&outer.name, &["Konsole"]) => {
                    text("tmux cannot erase an image in Konsole")
                }
                Some(outer) if outer.sixel && (outer.is_reachable || self.sixel) => {
                    (Graphics::Sixel, "the terminal around tmux has it")
                }
                Some(outer) if outer.is_reachable => {
                    text("the terminal around tmux has no images that work inside it")
                }
                _ => text("tmux does not pass images through"),
            };
        }
        match self.graphics_by_name() {
            _ if self.is_multiplexer() => text("screen passes only text"),
            Some(graphics) => (graphics, "this terminal is known to have them"),
            None if self.kitty => (Graphics::Kitty, "the terminal accepted one"),
            None if self.sixel => (Graphics::Sixel, "the terminal lists it among its features"),
            None if self.has_answered => text("the terminal has no images"),
            None => text("the terminal did not answer"),
        }
    }

    /// Few fonts have octants or sextants, so the terminal must draw them itself.
    fn best_characters(&self) -> Graphics {
        match self.vte_version() {
            _ if self.environment.lacks_utf8 => Graphics::Ascii,
            Some(7800..) => Graphics::Octants,
            Some(6200..) => Graphics::Sextants,
            _ => Graphics::Braille,
        }
    }

    fn graphics_by_name(&self) -> Option<Graphics> {
        let name = if self.name.is_empty() && !self.is_multiplexer() {
            &self.environment.program
        } else {
            &self.name
        };
        if self.is_named(&["kitty", "ghostty"]) {
            Some(Graphics::Kitty)
        } else if self.is_xterm_js() {
            // Its Kitty images cannot be deleted by the line, and each line decodes the whole file.
            self.sixel.then_some(Graphics::Iterm2)
        } else {
            has_name(name, &["iTerm", "WezTerm"]).then_some(Graphics::Iterm2)
        }
    }

    pub fn diagnose(&self, preferences: Preferences, window: Dimensions) -> Diagnosis {
        let (capabilities, choice) =
            (self.capabilities(preferences, window, None), self.choice(preferences.graphics));
        let yes_or_no = |yes: bool| if yes { "yes" } else { "no" }.to_owned();
        let or_unknown =
            |name: &str| if name.is_empty() { "it did not say" } else { name }.to_owned();
        let (limits, cell) = (capabilities.sixel_limits, capabilities.cell);
        let model = self
            .model
            .map_or(String::new(), |(kind, version)| format!(" (type {kind}, version {version})"));
        let name = match self.model {
            _ if !self.name.is_empty() => &self.name,
            Some(APPLE_TERMINAL) => "probably Apple's Terminal",
            Some(MLTERM) => "probably mlterm",
            Some(MOSH) => "probably mosh",
            Some(XTERM_JS) => "probably xterm.js, as in VS Code",
            Some(WINDOWS_TERMINAL) => "probably Windows Terminal",
            Some((SCREEN, _)) => "probably GNU screen",
            _ => "",
        };
        let mut findings = vec![
            ("Name", or_unknown(name) + &model),
            (
                "Size",
                format!(
                    "{}x{} cells of {}x{} pixels",
                    window.size.cols, window.size.rows, cell.width, cell.height
                ),
            ),
            (
                "Background",
                self.background
                    .map_or_else(|| or_unknown(""), |color| format!("#{:06x}", color.hex())),
            ),
            (
                "Colours",
                ["none", "8", "16", "256", "24-bit"][capabilities.depth as usize].to_owned(),
            ),
            (
                "Kitty images",
                match self.graphics_by_name() {
                    Some(Graphics::Iterm2) if !self.kitty => "not asked".to_owned(),
                    by_name => yes_or_no(self.kitty || by_name == Some(Graphics::Kitty)),
                },
            ),
            (
                "Sixel",
                if self.sixel {
                    format!(
                        "yes, {} colours, up to {}x{}",
                        limits.registers, limits.area.width, limits.area.height
                    )
                } else {
                    yes_or_no(false)
                },
            ),
            ("Pixel mouse", yes_or_no(self.pixel_mouse)),
            ("Kitty keyboard", yes_or_no(self.kitty_keyboard)),
        ];
        if let Some(outer) = self.outer.as_ref().filter(|_| self.is_screen()) {
            findings.push(("Around screen", or_unknown(&outer.name)));
        } else if let Some(outer) = &self.outer {
            findings
                .push(("Passthrough", if outer.is_reachable { "on" } else { "off" }.to_owned()));
            findings.push((
                "Around tmux",
                or_unknown(&outer.name) + if outer.sixel { ", with Sixel" } else { "" },
            ));
        }
        let is_text = !choice.graphics.is_pixels() && preferences.graphics.is_none();
        let advice = [
            (
                is_text && self.is_multiplexer(),
                "For real pictures, attach from inside a tekwrap, as in: tekwrap ssh HOST",
            ),
            (
                choice.transport == Transport::Parcels(Carrier::Screen),
                "If pictures are blank after attaching, run: sh ~/.cache/tekwrap/spool/send",
            ),
            (
                choice.transport == Transport::Parcels(Carrier::TmuxPassthrough),
                "For pictures that outlast detaching, run tekwrap on the same machine as tmux.",
            ),
            (
                is_text && self.is_tmux() && !self.has_heard_from_outside(),
                "For real pictures in tmux, run: tmux set -g allow-passthrough on",
            ),
            (
                is_text
                    && self.outer.as_ref().is_some_and(|outer| {
                        version_of(&outer.name, "kitty").is_some_and(|version| version < (0, 28))
                    }),
                "Pictures inside tmux need kitty 0.28 or later.",
            ),
            (is_text && self.is_xterm(), "For real pictures, start xterm as: xterm -ti vt340"),
            (
                is_text && self.is_xterm_js(),
                "For real pictures in VS Code, turn on its setting terminal.integrated.enableImages.",
            ),
            (
                capabilities.questions_images,
                "iTerm2 asks permission for each picture. Have it remember your Yes, or add --graphics sixel.",
            ),
            (is_text && self.is_mosh(), "For real pictures, run tekwrap outside mosh."),
            (
                is_text
                    && self.has_answered
                    && !self.is_multiplexer()
                    && !self.is_xterm()
                    && !self.is_xterm_js(),
                "For real pictures, use a terminal with Kitty images or Sixel, such as kitty or foot.",
            ),
            (
                !self.has_answered,
                "If this terminal has images, name them: --graphics kitty, sixel or iterm2.",
            ),
            (self.environment.lacks_utf8, "For braille, use a UTF-8 locale, such as LANG=C.UTF-8."),
            (
                self.background.is_none() && preferences.theme.is_none(),
                "If the background is light, add --theme light.",
            ),
            (
                choice.graphics == Graphics::Sixel && limits.registers < 256,
                "For more Sixel colours in xterm, add -xrm '*numColorRegisters: 256'.",
            ),
            (
                capabilities.depth == ColorDepth::None && preferences.depth.is_none(),
                "If this terminal has colours, add --set colors=16.",
            ),
        ];
        let how = match choice.graphics {
            _ if matches!(choice.transport, Transport::Parcels(_)) => {
                "Handed to the tekwrap outside"
            }
            Graphics::Kitty => "Kitty images",
            Graphics::Sixel => "Sixel",
            Graphics::Iterm2 => "iTerm2 images",
            Graphics::Octants => "Octant characters",
            Graphics::Sextants => "Sextant characters",
            Graphics::Braille => "Braille and blocks",
            Graphics::Blocks => "Block characters",
            Graphics::Ascii => "ASCII",
        };
        let advice = advice
            .into_iter()
            .filter(|&(applies, _)| applies)
            .map(|(_, text)| text.to_owned())
            .collect();
        Diagnosis { findings, choice: format!("{how}, because {}.", choice.reason), advice }
    }
}

/// No question reveals this: hosts that lack them ignore the key and still answer OK.
fn has_placeholders(name: &str) -> bool {
    has_name(name, &["ghostty"]) || version_of(name, "kitty") >= Some((0, 28))
}
