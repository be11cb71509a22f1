//! The user's real terminal: finding out what it can do, reading its keys and painting on it.

mod backends;
mod capabilities;
mod courier;
mod depth;
mod event;
mod facts;
mod gnu_screen;
mod input;
mod keys;

mod dimensions;
mod mirror;
mod output;
mod overlay;
mod painter;
mod probe;
mod protocols;
mod reply;
mod screen;
#[cfg(all(test, unix))]
mod tests;
mod text_art;
mod tmux;
mod tmux_name;
mod transcript;

pub use capabilities::{Capabilities, Graphics, Narrowing, Preferences, Transport};
pub use courier::filter_script;
pub use depth::ColorDepth;
pub use dimensions::Dimensions;
pub use event::{Key, Keystroke, Mouse, MouseAction};
pub use facts::Diagnosis;
pub use input::{Input, InputDecoder};
pub use keys::translate_key;
pub use mirror::{Mirror, write_cells};
pub use output::Load;
pub use overlay::Overlay;
pub use painter::{Painter, Urgency};
pub use probe::Probe;
pub use protocols::sixel::encode as encode_sixel;
pub use tmux::has_tekwrap_attached;

use std::io;

use std::time::{Duration, Instant};

use crate::picture::{PixelSize, Theme};
use crate::scene::{PixelGrid, Scene};
use crate::sys::process::Process;
use crate::sys::{Handle, LastResort, Tty, TtySettings};
use crate::terminal::Painted;
use crate::vt::{Effect, HostTraits, Position, Row, Screen, Size};
use output::Output;
use reply::Reply;
use tmux_name::WindowName;
use transcript::Transcript;

/// How long a host that has stopped reading can delay our exit.
const FAREWELL_PATIENCE: Duration = Duration::from_secs(1);

/// How long tmux takes to pass a frame on to its terminal.
pub const TMUX_SETTLING_TIME: Duration = Duration::from_millis(40);

/// So many effects should be sent before more are announced.
const MAX_WAITING_EFFECTS: usize = 256;

enum Presenter {
    Painter(Box<Painter>),
    /// Standard output is not a terminal.
    Transcript(Box<Transcript>),
}

/// Dropping it puts the terminal back as it was, however the program ends.
pub struct Host {
    preferences: Preferences,
    /// The default colours that the child has set.
    changed_colors: Option<Theme>,
    /// They go out with the next frame.
    effects: Vec<Effect>,
    presenter: Presenter,
    probe: Probe,
    has_new_replies: bool,
    has_theme_report: bool,
    decoder: InputDecoder,
    output: Output,
    tty: Tty,
    last_resort: Option<LastResort>,
    window_name: Option<WindowName>,
}

impl Host {
    pub fn open(preferences: Preferences) -> io::Result<Self> {
        let tty = Tty::open()?;
        let last_resort = (tty.keyboard().zip(tty.original_settings()).filter(|_| tty.is_raw()))
            .map(|(keyboard, original)| LastResort::install(keyboard, original))
            .transpose()?;
        let mut probe = Probe::default();
        let mut output = Output::start()?;
        if tty.is_raw() {
            output.send(probe.first_round());
        }
        let capabilities = probe.facts().capabilities(preferences, Dimensions::of(&tty), None);
        let presenter = match tty.is_display() || capabilities.graphics.is_pixels() {
            true => {
                Presenter::Painter(Box::new(Painter::new(Dimensions::of(&tty).size, capabilities)))
            }
            false => Presenter::Transcript(Box::new(Transcript::new(capabilities))),
        };
        Ok(Self {
            preferences,
            changed_colors: None,
            effects: Vec::new(),
            presenter,
            probe,
            has_new_replies: false,
            has_theme_report: false,
            decoder: InputDecoder::default(),
            output,
            tty,
            last_resort,
            window_name: WindowName::of_own_pane(),
        })
    }

    pub fn tty(&mut self) -> &mut Tty {
        &mut self.tty
    }

    pub fn output(&mut self) -> &mut Output {
        &mut self.output
    }

    pub fn output_wake_up(&self) -> Handle<'_> {
        self.output.wake_up()
    }

    pub fn original_settings(&self) -> Option<&TtySettings> {
        self.tty.original_settings()
    }

    /// Whether there is a keyboard that its own line discipline still edits and echoes.
    pub fn is_line_buffered(&self) -> bool {
        self.keyboard().is_some() && !self.tty.is_raw()
    }

    pub fn keyboard(&self) -> Option<Handle<'_>> {
        self.tty.keyboard()
    }

    pub fn size(&self) -> Size {
        Dimensions::of(&self.tty).size
    }

    pub fn cell_size(&self) -> PixelSize {
        self.probe.facts().cell_size(Dimensions::of(&self.tty))
    }

    pub fn graphics(&self) -> Graphics {
        self.capabilities().graphics
    }

    /// Whether pictures go on to a tekwrap whose own host may be of any kind.
    pub fn sends_parcels(&self) -> bool {
        matches!(self.capabilities().transport, Transport::Parcels(_))
    }

    pub fn may_show_curly_underlines(&self) -> bool {
        self.is_interactive() && self.capabilities().has_underline_styles
    }

    pub fn is_tekwrap(&self) -> bool {
        self.probe.facts().is_tekwrap()
    }

    /// `None` unless the host has answered something since the last call.
    pub fn take_new_traits(&mut self) -> Option<HostTraits> {
        std::mem::take(&mut self.has_new_replies).then(|| self.traits())
    }

    pub fn traits(&self) -> HostTraits {
        self.probe.facts().traits(self.capabilities().graphics.is_pixels())
    }

    /// Whether the host rewraps its lines when its window changes.
    pub fn rewraps(&self) -> bool {
        self.capabilities().narrowing != Narrowing::Cuts
    }

    /// Measures the window again, and returns whether it has changed.
    pub fn follow_window(&mut self) -> bool {
        let has_changed = self.tty.measure_again();
        if has_changed && let Presenter::Painter(painter) = &mut self.presenter {
            painter.window_changed();
        }
        has_changed
    }

    /// Frees the rows that the host has wrapped pictures into. Returns the row that this leaves its
    /// cursor in.
    pub fn unwrap_pictures(&mut self, screen: &Screen, cursor: Row) -> Row {
        let size = self.size();
        match &mut self.presenter {
            Presenter::Painter(painter) => painter.take_back_spill(screen, size, cursor),
            Presenter::Transcript(_) => cursor,
        }
    }

    /// Reads what the host has sent. Its answers to our questions are kept, never returned.
    pub fn read_input(&mut self) -> io::Result<Vec<Input>> {
        let mut buffer = [0; 1 << 14];
        let count = self.tty.read(&mut buffer)?;
        let mut inputs = self.decoder.feed(&buffer[..count], self.probe.awaits_cursor());
        inputs.retain(|input| {
            let Input::Reply(reply) = input else { return true };
            self.probe.note(reply);
            self.has_new_replies = true;
            self.has_theme_report |= *reply == Reply::ThemeChanged;
            false
        });
        Ok(inputs)
    }

    /// When to stop waiting for the rest of a key and call [`Self::flush_input`].
    pub fn input_deadline(&self) -> Option<Instant> {
        self.decoder.deadline(self.probe.is_open())
    }

    pub fn flush_input(&mut self) -> Vec<Input> {
        self.decoder.flush()
    }

    /// Asks the questions that depend on the first answers, if they are in and leave any open.
    pub fn continue_probe(&mut self) {
        self.output.send(self.probe.second_round(self.preferences.graphics.is_none()));
    }

    /// Finds out whether a tekwrap is around the multiplexer now. It may have come or gone.
    pub fn look_for_tekwrap(&mut self, patience: Duration) {
        if self.preferences.graphics.is_none() {
            self.probe.look_for_tekwrap(patience);
        }
    }

    /// Asks about the terminal around tmux or screen, if there is one. Returns how long its answers may take.
    pub fn look_beyond_multiplexer(&mut self) -> Option<Instant> {
        if self.preferences.graphics.is_none_or(Graphics::is_pixels) {
            self.output.send(self.probe.outer_round(self.preferences.graphics.is_none()));
        }
        self.probe.outer_deadline()
    }

    /// tmux redraws everything for this, which would wipe pixels that were laid over it.
    pub fn name_window_after(&mut self, program: Process) {
        let has_pixels_over_tmux =
            self.capabilities().transport == Transport::OverTmux && self.has_pictures();
        if self.probe.facts().is_tmux()
            && !has_pixels_over_tmux
            && let Some(name) = &mut self.window_name
            && program.arguments().first().is_some_and(|argument| name.follow(argument))
        {
            // tmux looks at the name only after output.
            self.output.send(b"\x1b[m".to_vec());
        }
    }

    pub fn diagnose(&self) -> Diagnosis {
        self.probe.facts().diagnose(self.preferences, Dimensions::of(&self.tty))
    }

    /// Whether [`Self::send_late_pixels`] should follow the last frame, once tmux has settled.
    pub fn owes_pixels(&self) -> bool {
        self.painter().is_some_and(Painter::owes_pixels)
    }

    pub fn send_late_pixels(&mut self, scene: &Scene, overlay: &Overlay) {
        if let Presenter::Painter(painter) = &mut self.presenter {
            self.output.send(painter.send_late_pixels(scene, overlay));
        }
    }

    /// Whether a picture is unfinished, and more frames should follow.
    pub fn has_drafts(&self) -> bool {
        self.painter().is_some_and(Painter::has_drafts)
    }

    pub fn awaits_replies(&self) -> bool {
        self.probe.is_open()
    }

    /// How long to wait before exiting, so that open replies do not land in the outer shell.
    pub fn reply_patience(&self) -> Duration {
        self.probe.patience()
    }

    pub fn straggler_deadline(&self) -> Option<Instant> {
        self.probe.straggler_deadline()
    }

    /// Asks where the cursor is and how large a cell is. Returns false if no answer will come.
    pub fn ask_geometry(&mut self) -> bool {
        self.output.send(self.probe.geometry_round());
        self.probe.has_answered()
    }

    pub fn awaits_cursor(&self) -> bool {
        self.probe.awaits_cursor()
    }

    pub fn round_trip(&self) -> Option<Duration> {
        self.probe.round_trip()
    }

    /// Asks where the cursor is on the main screen, and returns the row that we expect to hear.
    pub fn check_cursor_row(&mut self) -> Option<Row> {
        let expected = self.painter()?.host_cursor_row()?;
        let questions = self.probe.cursor_round();
        self.ask(questions).then_some(expected)
    }

    /// Returns false if no answer will come.
    pub fn ask_colors(&mut self) -> bool {
        let Presenter::Painter(painter) = &self.presenter else { return false };
        let questions = self.probe.color_round(|slot| painter.has_set_color(slot));
        self.ask(questions)
    }

    /// Whether the host has said that its colours have changed, once.
    pub fn take_theme_report(&mut self) -> bool {
        std::mem::take(&mut self.has_theme_report)
    }

    pub fn has_pictures(&self) -> bool {
        self.painter().is_some_and(Painter::has_pictures)
    }

    pub fn take_cursor_report(&mut self) -> Option<Position> {
        self.probe.take_cursor()
    }

    /// Tells the painter that the host already shows `screen`, more or less, with its
    /// cursor in `cursor_row` if it has said so.
    pub fn adopt(&mut self, screen: &Screen, cursor_row: Option<Row>) {
        let size = self.size();
        if let Presenter::Painter(painter) = &mut self.presenter {
            painter.adopt(screen, size, cursor_row);
        }
    }

    /// Like [`Self::adopt`], for those who paint only covers.
    pub fn adopt_size(&mut self) {
        let size = self.size();
        if let Presenter::Painter(painter) = &mut self.presenter {
            painter.adopt_size(size);
        }
    }

    /// Has every line of ours painted again.
    pub fn distrust(&mut self) {
        if let Presenter::Painter(painter) = &mut self.presenter {
            painter.distrust();
        }
    }

    /// The next frame is of another terminal, whose pages have the same numbers.
    pub fn forget_pictures(&mut self) {
        if let Presenter::Painter(painter) = &mut self.presenter {
            painter.forget_pictures();
        }
    }

    /// Puts the terminal back as it was, until [`Self::reclaim`].
    pub fn release(&mut self) {
        if let Presenter::Painter(painter) = &mut self.presenter {
            self.output.send(painter.restore());
        }
        if let Some(resort) = &self.last_resort {
            resort.keep_ready(Vec::new());
        }
        self.output.wait_until_written(FAREWELL_PATIENCE);
        self.tty.release();
    }

    pub fn reclaim(&mut self) {
        if let Presenter::Painter(painter) = &mut self.presenter {
            self.output.send(painter.restore());
        }
        self.tty.reclaim();
    }

    /// Whether the host has learnt something that changes how pictures look.
    pub fn wants_repaint(&self) -> bool {
        matches!(&self.presenter, Presenter::Painter(painter) if !painter.capabilities().draws_like(self.capabilities()))
    }

    pub fn is_transcript(&self) -> bool {
        matches!(self.presenter, Presenter::Transcript(_))
    }

    pub fn is_on_alternate_screen(&self) -> bool {
        self.painter().is_some_and(Painter::is_on_alternate_screen)
    }

    /// Whether there is both a keyboard and a screen.
    pub fn is_interactive(&self) -> bool {
        self.tty.is_raw()
    }

    pub fn grid(&self) -> PixelGrid {
        self.capabilities().grid()
    }

    /// Reads a report of the kind that an overlay asks for.
    pub fn parse_mouse(&self, bytes: &[u8]) -> Option<Mouse> {
        let mouse = Mouse::parse(bytes, self.capabilities().pixel_mouse.then(|| self.cell_size()))?;
        let (across, down) = self.screen_offset();
        Some(Mouse { at: (mouse.at.0 + across as f32, mouse.at.1 + down as f32), ..mouse })
    }

    /// A mouse report for the child, whose screen need not start at the host's corner.
    pub fn mouse_report(&self, bytes: &[u8], in_cells: bool) -> Vec<u8> {
        let (across, down) = self.screen_offset();
        let moved = || {
            let (&last, params) = bytes.strip_prefix(b"\x1b[<")?.split_last()?;
            let mut numbers = std::str::from_utf8(params)
                .ok()?
                .split(';')
                .map(|number| number.parse::<isize>().ok());
            let (code, col, row) = (numbers.next()??, numbers.next()??, numbers.next()??);
            Some(
                format!(
                    "\x1b[<{code};{};{}{}",
                    (col + across).max(1),
                    (row + down).max(1),
                    char::from(last)
                )
                .into_bytes(),
            )
        };
        moved().filter(|_| in_cells && (across, down) != (0, 0)).unwrap_or_else(|| bytes.to_vec())
    }

    fn screen_offset(&self) -> (isize, isize) {
        if let Presenter::Painter(painter) = &self.presenter {
            painter.screen_offset()
        } else {
            (0, 0)
        }
    }

    pub fn announce(&mut self, effect: Effect) {
        self.effects.push(effect);
    }

    /// Whether a frame should be painted before more is announced.
    pub fn is_backed_up(&self) -> bool {
        self.effects.len() >= MAX_WAITING_EFFECTS
    }

    /// Brings the host up to date.
    pub fn paint(&mut self, scene: &Scene, overlay: &Overlay, urgency: Urgency) -> Painted {
        self.changed_colors = scene.screen.changed_colors();
        let (capabilities, effects) = (self.capabilities(), std::mem::take(&mut self.effects));
        let (bytes, painted) = match &mut self.presenter {
            Presenter::Painter(painter) => {
                painter.set_capabilities(capabilities);
                let frame = painter.paint(scene, overlay, &effects, urgency);
                if let Some(resort) = &self.last_resort {
                    resort.keep_ready(painter.undo());
                }
                frame
            }
            Presenter::Transcript(transcript) => {
                (transcript.update(scene, urgency != Urgency::Flush), Painted::ALL)
            }
        };
        self.output.send(bytes);
        painted
    }

    /// After the last frame, leaves the cursor where the next program should go on.
    pub fn hand_over(&mut self, scene: &Scene) {
        if self.owes_pixels() {
            self.output.wait_until_written(FAREWELL_PATIENCE);
            std::thread::sleep(TMUX_SETTLING_TIME);
            self.send_late_pixels(scene, &Overlay::default());
        }
        self.output.send(match &mut self.presenter {
            Presenter::Painter(painter) => painter.hand_over(scene.screen),
            Presenter::Transcript(transcript) => transcript.finish(scene),
        });
    }

    fn painter(&self) -> Option<&Painter> {
        if let Presenter::Painter(painter) = &self.presenter { Some(painter) } else { None }
    }

    /// Returns whether there were any.
    fn ask(&mut self, questions: Vec<u8>) -> bool {
        let has_questions = !questions.is_empty();
        self.output.send(questions);
        has_questions
    }

    fn capabilities(&self) -> Capabilities {
        self.probe.facts().capabilities(
            self.preferences,
            Dimensions::of(&self.tty),
            self.changed_colors,
        )
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        self.release();
    }
}
