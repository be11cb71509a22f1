//! Everything that the user can choose.

mod error;
mod file;
mod groups;
mod recorded;
mod table;
mod values;

pub use error::{Expected, SettingError};
pub use file::{DEFAULT_FILE, default_path};
pub use groups::{Destination, KermitChoices, Newline, Reception, Sharing, Typing};
pub use recorded::UnknownRecorded;
pub use values::{Choices, GRAPHICS, THEMES, VIEWS, name_of, pair, path};

use std::num::NonZeroU32;
use std::path::PathBuf;

use crate::ascii::GS;
use crate::host::{ColorDepth, Graphics, Preferences};
use crate::line::Endpoint;
use crate::line::serial::Port;
use crate::picture::Theme;
use crate::plots::{Abilities, Medium, Plots, TekModel};
use crate::terminal::{Config, Emulation, Macro, View};
use crate::ui::{Binding, Bindings};
use crate::vt::{Encoding, LineFormat, Setup, Size};

#[derive(Clone, Debug)]
pub struct Settings {
    graphics: Option<Graphics>,
    plots: Plots,
    theme: Option<Theme>,
    depth: Option<ColorDepth>,
    cells: Option<Size>,
    term: Option<String>,
    terminal: Config,
    history: usize,
    terminal_s: Option<Binding>,
    terminal_r: Option<Binding>,
    pub shell: Option<PathBuf>,
    pub loads_shell_integration: bool,
    pub escape_key: u8,
    /// Even a wrapped full-screen program does not get it.
    always_takes_escape_key: bool,
    pub bindings: Bindings,
    pub mode_line: bool,
    pub printer: Option<Destination>,
    pub log: Option<PathBuf>,
    pub save_pictures: Option<PathBuf>,
    pub record: Option<PathBuf>,
    pub share: Option<Endpoint>,
    pub sharing: Sharing,
    pub dump_file: PathBuf,
    /// A device or a URL to open when no command is given.
    pub address: Option<String>,
    /// Without its device.
    pub port: Port,
    pub reconnects: Option<bool>,
    pub reception: Reception,
    pub line_speed: Option<NonZeroU32>,
    pub typing: Typing,
    pub kermit: KermitChoices,
    /// The files that were read.
    pub sources: Vec<PathBuf>,
    /// The names that were set on the command line.
    overridden: Vec<String>,
    file_newline: Option<Newline>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            graphics: None,
            plots: Plots::default(),
            theme: None,
            depth: None,
            cells: None,
            term: None,
            terminal: Config::default(),
            history: 1000,
            terminal_s: None,
            terminal_r: None,
            shell: None,
            loads_shell_integration: true,
            escape_key: GS,
            always_takes_escape_key: false,
            bindings: Bindings::default(),
            mode_line: false,
            printer: None,
            log: None,
            save_pictures: None,
            record: None,
            share: None,
            sharing: Sharing::default(),
            dump_file: "KERMIT.SCN".into(),
            address: None,
            port: Port::default(),
            reconnects: None,
            line_speed: None,
            reception: Reception::default(),
            typing: Typing::default(),
            kermit: KermitChoices::default(),
            sources: Vec::new(),
            overridden: Vec::new(),
            file_newline: None,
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
        Self {
            log: None,
            save_pictures: None,
            record: None,
            share: None,
            printer: None,
            mode_line: false,
            reception: Reception::default(),
            terminal_s: None,
            terminal_r: None,
            ..self.clone()
        }
    }

    /// What the command line says that a file's lines end with. A settings file means a line's.
    pub fn chosen_newline(&self) -> Option<Newline> {
        self.file_newline
    }

    /// Whether a file is taken for UTF-8 only because nobody has said otherwise.
    pub fn expects_utf8(&self) -> bool {
        let Config { emulation, setup, .. } = &self.terminal;
        let is_8_bit_terminal = emulation.model().level() > 1 && !emulation.model().is_modern();
        setup.encoding == Encoding::Utf8 && !self.is_overridden("encoding") && !is_8_bit_terminal
    }

    pub fn read_as(&mut self, encoding: Encoding) {
        self.terminal.setup.encoding = encoding;
    }

    /// For a child that is a command on this machine.
    pub fn for_command(&self) -> Self {
        Self { terminal: Config { wraps_command: true, ..self.terminal.clone() }, ..self.clone() }
    }

    /// Whether a full-screen program that shows no picture gets the escape key.
    pub fn yields_escape_key(&self) -> bool {
        self.terminal.wraps_command && !self.always_takes_escape_key
    }

    /// Whether the child is told of the terminal that we are by default, and gets that.
    pub fn is_xterm_like(&self) -> bool {
        self.terminal.emulation == Emulation::default() && !self.has_chosen_term()
    }

    pub fn emulate(&mut self, emulation: Emulation) {
        self.terminal.emulation = emulation;
    }

    /// For output that stays when we have gone.
    pub fn keep_pages_inline(&mut self) {
        self.terminal.view = Some(View::Inline);
    }

    /// For a screen that only shows what another terminal has drawn.
    pub fn for_showing(&self) -> Self {
        let theme = self.preferences().theme;
        Self { terminal: Config::default(), cells: None, theme, ..self.without_line() }
    }

    pub fn term(&self) -> &str {
        self.term.as_deref().unwrap_or(self.terminal.emulation.term())
    }

    pub fn has_chosen_term(&self) -> bool {
        self.term.is_some()
    }

    /// What plotting programs are told, if anything.
    pub fn plot_abilities(&self, has_pixels: bool) -> Option<Abilities> {
        // Whoever picks an old terminal expects its own kind of plot.
        let is_default_emulation = self.terminal.emulation == Emulation::default();
        let preferred = match self.plots {
            Plots::Off => return None,
            Plots::Pixels => Medium::Pixels,
            Plots::Vectors => Medium::Vectors,
            Plots::Auto if !is_default_emulation => Medium::Vectors,
            Plots::Auto if has_pixels => Medium::Pixels,
            Plots::Auto => Medium::VectorsForLegibility,
        };
        let tek =
            if self.term().starts_with("xterm") { TekModel::Color } else { TekModel::Monochrome };
        Some(Abilities {
            preferred,
            tek: (self.terminal.enters_tek && self.terminal.emulation != Emulation::Ards)
                .then_some(tek),
            takes_images: is_default_emulation && !self.terminal.setup.refuses_images,
        })
    }

    /// A settings file alone never changes what ssh is asked to do.
    pub fn takes_plots_over_ssh(&self) -> bool {
        self.is_overridden("plots")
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
