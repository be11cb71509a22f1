//! Everything that the user can choose.

mod file;
mod recorded;
mod table;
mod values;

pub use file::{DEFAULT_FILE, default_path};
pub use values::{Choices, GRAPHICS, THEMES, VIEWS, name_of, pair, path};

use std::path::PathBuf;

use super::inbound::Steps;
use super::printer::Destination;
use super::share;
use super::upload::Pacing;
use crate::ascii::GS;
use crate::host::{ColorDepth, Graphics, Preferences};
use crate::line::Endpoint;
use crate::line::serial::Port;
use crate::picture::Theme;
use crate::terminal::{Config, Macro, View};
use crate::ui::{Binding, Bindings};
use crate::vt::{LineFormat, Setup, Size};

#[derive(Clone, Debug)]
pub struct Settings {
    graphics: Option<Graphics>,
    theme: Option<Theme>,
    depth: Option<ColorDepth>,
    cells: Option<Size>,
    term: Option<String>,
    terminal: Config,
    history: usize,
    terminal_s: Option<Binding>,
    terminal_r: Option<Binding>,
    pub escape_key: u8,
    pub bindings: Bindings,
    pub mode_line: bool,
    pub printer: Option<Destination>,
    pub log: Option<PathBuf>,
    pub record: Option<PathBuf>,
    pub share: Option<Endpoint>,
    pub sharing: share::Options,
    pub dump_file: PathBuf,
    /// A device or a URL to open when no command is given.
    pub address: Option<String>,
    /// Without its device.
    pub port: Port,
    pub reconnects: Option<bool>,
    pub inbound: Steps,
    pub pacing: Pacing,
    /// The files that were read.
    pub sources: Vec<PathBuf>,
    /// The names that were set on the command line.
    overridden: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            graphics: None,
            theme: None,
            depth: None,
            cells: None,
            term: None,
            terminal: Config::default(),
            history: 1000,
            terminal_s: None,
            terminal_r: None,
            escape_key: GS,
            bindings: Bindings::default(),
            mode_line: false,
            printer: None,
            log: None,
            record: None,
            share: None,
            sharing: share::Options::default(),
            dump_file: "KERMIT.SCN".into(),
            address: None,
            port: Port::default(),
            reconnects: None,
            inbound: Steps::default(),
            pacing: Pacing::default(),
            sources: Vec::new(),
            overridden: Vec::new(),
        }
    }
}

impl Settings {
    pub fn macro_binding(&self, called: Macro) -> Option<&Binding> {
        if called == Macro::TerminalS { self.terminal_s.as_ref() } else { self.terminal_r.as_ref() }
    }

    pub fn preferences(&self) -> Preferences {
        Preferences {
            graphics: self.graphics,
            depth: self.depth,
            theme: self.theme.or(self.terminal.emulation.theme()),
        }
    }

    /// `None` if the screen follows the host.
    pub fn fixed_size(&self) -> Option<Size> {
        self.cells.or(self.terminal.emulation.fixed_size())
    }

    /// The size that the user named, as opposed to an emulation's own.
    pub fn chosen_size(&self) -> Option<Size> {
        self.cells
    }

    /// For bytes that come from a file or from ourselves, and not over a line.
    pub fn without_line(&self) -> Self {
        let (inbound, terminal_s, terminal_r) = Default::default();
        Self {
            log: None,
            record: None,
            share: None,
            printer: None,
            mode_line: false,
            inbound,
            terminal_s,
            terminal_r,
            ..self.clone()
        }
    }

    /// For a screen that only shows what another terminal has drawn.
    pub fn for_showing(&self) -> Self {
        let theme = self.preferences().theme;
        Self { terminal: Config::default(), cells: None, theme, ..self.without_line() }
    }

    pub fn term(&self) -> &str {
        self.term.as_deref().unwrap_or(self.terminal.emulation.term())
    }

    pub fn live_config(&self) -> Config {
        let Port { baud, framing, .. } = self.port;
        let setup = Setup {
            line: LineFormat {
                baud,
                data_bits: framing.data_bits,
                parity: framing.parity_letter(),
            },
            has_fixed_size: self.fixed_size().is_some(),
            has_printer: self.printer.is_some(),
            history: self.history,
            ..self.terminal.setup.clone()
        };
        Config { setup, ..self.terminal.clone() }
    }

    /// For a stream that is drawn into a file, with no host to follow or to cover.
    pub fn file_config(&self) -> Config {
        let setup = Setup { has_fixed_size: true, ..self.terminal.setup.clone() };
        Config { setup, view: Some(View::Inline), ..self.terminal.clone() }
    }

    /// A file has no host to take its colours from.
    pub fn file_theme(&self) -> Theme {
        self.preferences().theme.unwrap_or(Theme::LIGHT)
    }
}
