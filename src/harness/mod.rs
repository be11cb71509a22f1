//! Ways into the cores for the benchmarks and the fuzzers, with no IO.

#[cfg(any(test, fuzzing))]
pub mod fuzz;
#[cfg(any(test, fuzzing))]
mod image_streams;
#[cfg(any(test, fuzzing))]
pub(crate) mod invariants;

use crate::export::{Effort, encode_png};
use crate::host::{Capabilities, Graphics, Overlay, Painter, Urgency};
use crate::picture::{Finish, Rasterizer, Theme, hershey};
use crate::scene::Scene;
use crate::terminal::{Config, Event, Terminal};
use crate::vt::HostTraits;
use crate::vt::Size;

/// A terminal, and a painter for a host that is not there.
pub struct Rig {
    terminal: Terminal,
    painter: Painter,
}

impl Default for Rig {
    /// 100x36 cells on a host with Kitty images.
    fn default() -> Self {
        Self::new(Size::new(100, 36), Config::default(), Capabilities::unknown(Graphics::Kitty))
    }
}

impl Rig {
    fn new(size: Size, config: Config, capabilities: Capabilities) -> Self {
        let mut terminal = Terminal::new(size, config);
        terminal.set_cell_size(capabilities.cell);
        terminal.set_host_traits(HostTraits {
            has_pixels: capabilities.graphics.is_pixels(),
            ..HostTraits::default()
        });
        Self {
            terminal,
            painter: Painter::new(size, Capabilities { cols: size.cols, ..capabilities }),
        }
    }

    pub fn with_sixel() -> Self {
        Self::new(Size::new(100, 36), Config::default(), Capabilities::unknown(Graphics::Sixel))
    }

    pub fn decode(&mut self, stream: &[u8]) {
        self.terminal.feed_unattended(stream);
    }

    /// Decodes `stream`, and hands over each frame that the host would be sent.
    pub fn show(&mut self, mut stream: &[u8], mut host: impl FnMut(&[u8])) {
        while !stream.is_empty() {
            self.terminal.feed(&mut stream);
            self.terminal.continue_on_new_page();

            host(&self.paint(&Overlay::default()));
        }
    }

    /// Paints until no picture is a draft.
    pub fn settle(&mut self) {
        while self.painter.has_drafts() {
            self.paint(&Overlay::default());
        }
    }

    /// How many labels the current page has in strokes.
    pub fn read_labels(&self) -> usize {
        hershey::read(self.terminal.pages().current()).len()
    }

    /// The current page, as `render` would write it.
    pub fn page_as_png(&self) -> Vec<u8> {
        let page = self.terminal.pages().current();
        let viewport = self.terminal.emulation().file_viewport(page, None);
        let raster = Rasterizer::new(page, viewport, Theme::LIGHT, Finish::Smooth);
        encode_png(&raster.to_bitmap(), Effort::Thorough)
    }

    fn paint(&mut self, overlay: &Overlay) -> Vec<u8> {
        let effect = |event| if let Event::Effect(effect) = event { Some(effect) } else { None };
        let effects: Vec<_> = self.terminal.take_events().into_iter().filter_map(effect).collect();
        let (frame, painted) =
            self.painter.paint(&Scene::of(&self.terminal), overlay, &effects, Urgency::Flush);
        self.terminal.acknowledge(painted);
        frame
    }
}
