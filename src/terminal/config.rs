//! Which terminal is emulated, and the user's choices about it.

use crate::graphics::sixel::Rules;
use crate::graphics::tek::{Dialect, HighBit};
use crate::picture::{Drawing, Ink, PixelSize, Point, Theme, Viewport};
use crate::picture::{PageKind, regis_page};
use crate::vt::{Encoding, Model, Screen, Setup, Size};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Emulation {
    #[default]
    Vt320,
    Vt52,
    Vt100,
    Vt102,
    Vt220,
    Vt340,
    Vt420,
    Vt520,
    H19,
    Ansi,
    Kermit,
    Tek4010,
    Tek4014,
    Ards,
}

impl Emulation {
    pub const NAMED: &[(&str, Self)] = &[
        ("vt320", Self::Vt320),
        ("vt52", Self::Vt52),
        ("vt100", Self::Vt100),
        ("vt102", Self::Vt102),
        ("vt220", Self::Vt220),
        ("vt340", Self::Vt340),
        ("vt420", Self::Vt420),
        ("vt520", Self::Vt520),
        ("h19", Self::H19),
        ("ansi", Self::Ansi),
        ("kermit", Self::Kermit),
        ("tek4010", Self::Tek4010),
        ("tek4014", Self::Tek4014),
        ("ards", Self::Ards),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|&(_, emulation)| emulation)
    }

    pub fn name(self) -> &'static str {
        Self::NAMED.iter().find(|&&(_, emulation)| emulation == self).map_or("", |(name, _)| name)
    }

    /// The child's `TERM`.
    pub fn term(self) -> &'static str {
        match self {
            Self::Vt320 => "xterm-256color",
            Self::Kermit => "vt320",
            // terminfo knows the 4010 by its twin with lower case.
            Self::Tek4010 => "tek4012",
            Self::Ards => "dumb",
            _ => self.name(),
        }
    }

    pub fn model(self) -> Model {
        match self {
            Self::Vt320 | Self::Tek4010 | Self::Tek4014 | Self::Ards => Model::Vt320,
            Self::Vt52 => Model::Vt52,
            Self::Vt100 => Model::Vt100,
            Self::Vt102 => Model::Vt102,
            Self::Vt220 => Model::Vt220,
            Self::Vt340 => Model::Vt340,
            Self::Vt420 => Model::Vt420,
            Self::Vt520 => Model::Vt520,
            Self::H19 => Model::H19,
            Self::Ansi => Model::Dos,
            Self::Kermit => Model::Kermit,
        }
    }

    /// The size of a terminal whose programs count on it. Row 25 of a Heath-19 is its status line.
    pub fn fixed_size(self) -> Option<Size> {
        match self {
            Self::H19 => Some(Size::STANDARD),
            Self::Ansi => Some(Size::new(80, 25)),
            _ => None,
        }
    }

    pub(super) fn sixel_rules(self) -> Rules {
        if self == Self::Vt340 { Rules::Vt340 } else { Rules::Private }
    }

    pub fn dialect(self) -> Dialect {
        match self {
            Self::Kermit => Dialect::Kermit,
            Self::Tek4010 => Dialect::Tek4010,
            Self::Tek4014 => Dialect::Tek4014,
            Self::Ards => Dialect::Ards,
            _ => Dialect::Hybrid,
        }
    }

    /// DOS prints most controls, and a storage tube has no text mode to protect.
    pub(super) fn recognises_junk(self) -> bool {
        self != Self::Ansi && !self.dialect().is_tek_only()
    }

    pub fn view(self) -> View {
        if self == Self::Kermit { View::Full } else { View::Inline }
    }

    /// The colours of a terminal that has its own.
    pub fn theme(self) -> Option<Theme> {
        (self == Self::Kermit).then_some(Theme::KERMIT)
    }

    /// The size of a page in a file: a pixel for each of the terminal's dots.
    pub fn page_size(self, page: &Drawing) -> PixelSize {
        match page.kind() {
            PageKind::Regis => regis_page::SIZE,
            PageKind::Tek if self == Self::Kermit => Point::DOTS,
            PageKind::Tek | PageKind::Glow => PixelSize::new(1024, 780),
        }
    }

    /// How `page` lies in a file of `size`. It fills that, unless text would be lost.
    pub fn file_viewport(self, page: &Drawing, size: Option<PixelSize>) -> Viewport {
        let size = size.unwrap_or(self.page_size(page));
        if page.kind() == PageKind::Regis {
            return regis_page::fit(size, 1.0);
        }
        match page.text_overhang() {
            _ if self == Self::Kermit => Viewport::fit(size, Viewport::DOT_ASPECT),
            0 => Viewport::fit(size, 1.0),
            overhang => Viewport::fit_with_overhang(size, 1.0, overhang),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    /// Pages lie among the text.
    #[default]
    Inline,
    /// A page covers the screen.
    Full,
}

/// What follows a crosshair or status report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Terminator {
    /// Nothing for a program that entered Tek mode as for xterm, nothing after a status report to
    /// a wrapped command, and otherwise CR.
    #[default]
    Auto,
    None,
    Cr,
    CrEot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Config {
    pub emulation: Emulation,
    /// Its model is ignored in favour of the emulation's.
    pub setup: Setup,
    /// In place of the emulation's own.
    pub view: Option<View>,
    /// Whether the stream can switch to Tek mode.
    pub enters_tek: bool,
    pub terminator: Terminator,
    /// The child is a command on this machine, where a CR that nobody typed could run a line.
    pub wraps_command: bool,
    /// Whether such a command may send an image by the name of a file.
    pub reads_image_files: bool,
    /// Whether ReGIS reports may repeat what the child has stored, and the child may define buttons.
    pub regis_tells_text: bool,
    pub high_bit: HighBit,
    pub opaque_text: bool,
    /// Whether Sixel's first parameter is ignored in favour of square pixels. By default only its
    /// default value is, and only in the default emulation.
    pub square_pixels: Option<bool>,
    pub shows_tek_cursor: bool,
    /// New marks are brighter for a moment, as on a storage tube.
    pub glows: bool,
    /// The colours that Tek mode starts with, and that SGR 0 goes back to.
    pub ink: Ink,
    pub background: Option<Ink>,
}

impl Config {
    /// The one in force, for DOS has no UTF-8.
    pub fn encoding(&self) -> Encoding {
        let is_dos = self.emulation == Emulation::Ansi && self.setup.encoding == Encoding::Utf8;
        if is_dos { Encoding::Cp437 } else { self.setup.encoding }
    }

    /// The cell of a terminal whose pictures count on it. The host's cells then scale them.
    pub(super) fn fixed_cell(&self) -> Option<PixelSize> {
        match self.emulation {
            Emulation::Vt340 => Some(Screen::STANDARD_CELL),
            Emulation::Ansi => Some(self.setup.dos.font.cell),
            _ => None,
        }
    }

    pub(super) fn screen_setup(&self) -> Setup {
        Setup { model: self.emulation.model(), encoding: self.encoding(), ..self.setup.clone() }
    }
}

impl Default for Config {
    fn default() -> Self {
        Self {
            emulation: Emulation::default(),
            setup: Setup::default(),
            view: None,
            enters_tek: true,
            terminator: Terminator::Auto,
            high_bit: HighBit::Auto,
            opaque_text: false,
            square_pixels: None,
            wraps_command: false,
            regis_tells_text: false,
            reads_image_files: false,
            shows_tek_cursor: true,
            glows: false,
            ink: Ink::Foreground,
            background: None,
        }
    }
}
