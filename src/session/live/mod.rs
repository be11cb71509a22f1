//! The live terminal: joins a line, the emulated terminal and the console.

mod colors;
mod desktop;
mod drift;
mod escape_key;
mod foreground;
mod guest;
mod hint;
mod image_files;
mod inbound;
mod keyboard;
mod relay;
mod requests;
mod resize;
mod save;
mod silence;
mod start;
mod status;
mod throttle;
mod transfer;
mod upload;

pub use start::Session;

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::console::{Alarm, Animator, Console, Interests, Rhythm, Stop};
use super::event_loop::Activity;
use super::taps::{Broadcast, Taps};
use crate::failure::notify;
use crate::host::{Graphics, Overlay, Urgency};
use crate::line::News;
use crate::scene::Scene;
use crate::settings::Settings;
use crate::sys::{Signal, signals};
use crate::terminal::{Event, Terminal};
use crate::ui::{Request, Ui};
use crate::vt::{DecKey, Mode};
use colors::ColorWatch;
use desktop::Desktop;
use drift::DriftWatch;
use escape_key::YieldedKey;
use foreground::Foreground;
use relay::Relay;
use resize::Resizer;
use silence::Silence;
use throttle::Throttle;
use transfer::{Lookout, Transfer};
use upload::Upload;

/// How long write-through drawing stays after the frame that showed it.
const AFTERGLOW: Duration = Duration::from_millis(60);

struct Live<'a> {
    settings: Settings,
    terminal: Terminal,
    ui: Ui,
    relay: Relay<'a>,
    taps: Taps,
    resizer: Resizer,
    silence: Silence,
    foreground: Foreground,
    colors: ColorWatch,
    drift: DriftWatch,
    yielded_key: YieldedKey,
    animator: Animator,
    upload: Option<Upload>,
    transfer: Option<Transfer>,
    lookout: Lookout,
    desktop: Desktop,
    throttle: Throttle,
    /// The far end is one that can be answered, and no file.
    is_talking: bool,
    /// Keys that were typed after one wait until it is done.
    requests: VecDeque<Request>,
    /// When to paint again, without the write-through drawing of the last frame.
    afterglow_ends: Option<Instant>,
    ui_acted_at: Option<Instant>,
    /// While the child has asked for its picture to stand still.
    waits_until: Option<Instant>,
    /// The user has typed during this picture, and is not kept waiting.
    skips_waits: bool,
}

impl Activity for Live<'_> {
    /// The far end's exit status.
    type Outcome = u8;

    fn on_signal(&mut self, signal: Signal, console: &mut Console) -> Result<(), Stop> {
        match signal {
            Signal::ChildChanged if self.relay.line.has_stopped() => {
                self.suspend(signals::stop_job, console)
            }
            Signal::ChildChanged => self.relay.check_for_exit(),
            Signal::Suspend => self.suspend(signals::stop_process, console),
            Signal::Continue if console.host.tty().was_taken() => self.take_terminal_back(console),
            Signal::Continue => {}
            Signal::WindowChanged if console.host.follow_window() => {
                // Lines that are waiting were laid out for the old size.
                if !self.resizer.is_busy() {
                    self.paint_with(Urgency::Flush, console);
                }
                self.resizer.window_changed(&mut self.terminal, &mut console.host);
                self.check_colors_of_pictures(console);
            }
            Signal::WindowChanged => {}
            Signal::Interrupt if console.host.is_line_buffered() => {
                self.relay.line.interrupt();
                self.relay.check_for_exit();
            }
            Signal::Interrupt | Signal::Quit | Signal::End(_) => return Err(Stop::Signal(signal)),
        }
        Ok(())
    }

    fn advance(&mut self, console: &mut Console, alarm: &mut Alarm) -> Result<Option<u8>, Stop> {
        self.perform_requests(console)?;
        if let Some(album) = &mut self.taps.album {
            album.follow(&self.terminal, false);
            alarm.set(album.deadline());
        }
        if let Some(trouble) = self.desktop.take_trouble() {
            self.ui.notify(trouble);
            console.screen_changed();
        }
        while let Some(trouble) = self.taps.take_trouble() {
            self.warn(&trouble, console);
        }
        if let Some(status) = self.relay.final_status().filter(|_| !self.resizer.is_busy()) {
            return Ok(Some(status));
        }
        self.follow_drift(console, alarm);
        self.resizer.advance(&mut self.terminal, console, alarm);
        self.follow_colors(console, alarm);
        self.tell_size();
        self.follow_line(console, alarm);
        self.foreground.follow(self.relay.line, &mut console.host, alarm);
        self.continue_upload(console, alarm);
        self.continue_transfer(console, alarm);
        self.report_pauses(console, alarm);
        self.serve_spectators(console);
        self.relay.send_if_due(alarm);
        // A transcript cannot take a frame back.
        if !console.host.is_transcript()
            && self.animator.tick(
                &mut self.terminal,
                |terminal| self.ui.viewed_picture(terminal),
                alarm,
            )
        {
            console.screen_changed();
        }
        if alarm.has_come(self.waits_until) {
            self.waits_until = None;
        }
        alarm.set(self.throttle.closed_until());
        self.skips_waits &= self.terminal.is_in_regis();
        if alarm.has_come(self.afterglow_ends) {
            self.afterglow_ends = None;
            console.screen_changed();
        }
        if self.ui.notice.expire(Instant::now()) {
            console.screen_changed();
        }
        alarm.set(self.ui.notice.deadline());
        if !self.requests.is_empty() || self.accepts_output(console) && self.relay.has_work() {
            alarm.ring_now();
        }
        Ok(None)
    }

    fn rhythm(&self, console: &Console) -> Option<Rhythm> {
        let rhythm = if console.host.is_transcript() {
            Rhythm::TRANSCRIPT
        } else if self.terminal.screen().is_set(Mode::Synchronized) {
            Rhythm::SYNCHRONIZED
        } else if self.terminal.is_drawing() && self.waits_until.is_none() {
            Rhythm::DRAWING
        } else if self.terminal.has_completed_picture() {
            Rhythm::PICTURE
        } else {
            Rhythm::TEXT
        };
        (!self.resizer.is_busy()).then_some(rhythm)
    }

    fn paint(&mut self, console: &mut Console) {
        if console.host.is_line_buffered() {
            console.host.tty().hide_typing(self.relay.line.hides_typing());
        }
        if self.terminal.look_for_wrecked_plot() {
            self.follow_terminal(console);
        }
        self.paint_with(Urgency::Settled, console);
        if self.terminal.fade_write_through() {
            self.afterglow_ends = Some(Instant::now() + AFTERGLOW);
        }
        self.resizer.frame_painted(&mut console.host);
    }

    fn interests(&self, console: &Console) -> Interests<'_> {
        Interests {
            keys: self.relay.has_room_for_keys(),
            incoming: self.relay.incoming().filter(|_| self.accepts_output(console)),
            others: Vec::from_iter(self.relay.outgoing()),
        }
    }

    fn on_wake(&mut self, has_incoming: bool, console: &mut Console) {
        self.take_in_traits(console);
        self.deal_out_inputs(console);
        if has_incoming || self.accepts_output(console) && self.relay.has_work() {
            self.take_output(console);
        }
    }
}

impl Live<'_> {
    fn accepts_output(&self, console: &Console) -> bool {
        !console.is_host_full()
            && !self.resizer.is_busy()
            && !self.drift.holds_output()
            && !self.terminal.holds_stream()
            && self.waits_until.is_none()
            && (self.relay.has_unfed() || self.throttle.closed_until().is_none())
    }

    /// Reads the line. Returns whether that brought anything for the terminal.
    fn receive(&mut self) -> bool {
        let most = if self.is_line_taken() { usize::MAX } else { self.throttle.allowance() };
        if self.relay.receive(most) {
            self.sift_output();
            self.throttle.count(self.relay.unfed().len());
        }
        self.relay.has_unfed()
    }

    fn take_output(&mut self, console: &mut Console) {
        if !self.relay.has_unfed() && !self.receive() || self.must_check_drift_first(console) {
            return;
        }
        let had_unsent = self.relay.has_unsent();
        self.relay.feed(&mut self.terminal, |bytes| self.taps.received(bytes));
        console.pacer.output_arrived(Instant::now());
        self.silence.output_arrived(Instant::now());
        self.foreground.may_change(Instant::now());
        self.follow_terminal(console);
        if !had_unsent {
            self.relay.hold_back_answer();
        }
    }

    /// Deals out the terminal's events. It follows everything that can change the terminal.
    fn follow_terminal(&mut self, console: &mut Console) {
        let is_interactive = console.host.is_interactive();
        for event in self.terminal.take_events() {
            match event {
                Event::Reply(bytes) => self.answer_child(bytes),
                Event::ColorQuestion(question) => self.answer_about_color(question, console),
                Event::Effect(effect) => console.host.announce(effect),
                Event::Print(order) => {
                    if let Some(printer) = &self.taps.printer {
                        printer.order(order);
                    }
                }
                Event::LimitExceeded(limit) => self.warn(&limit.to_string(), console),
                Event::Refused(refusal) => self.warn(&refusal.to_string(), console),
                Event::FileWanted(request) => {
                    let contents = image_files::fetch(&request);
                    self.terminal.supply_file(*request, contents);
                    self.follow_terminal(console);
                }
                Event::MacroCalled(called) => {
                    if let Some(binding) =
                        self.settings.macro_binding(called).filter(|_| self.relay.has_room())
                    {
                        self.obey(binding.clone(), console);
                    }
                }
                Event::Wait(time) => {
                    self.waits_until =
                        (is_interactive && !self.skips_waits).then(|| Instant::now() + time)
                }
                Event::CoverRequested if is_interactive => self.ui.show_page(),
                Event::CoverRequested => {}
            }
        }
        if is_interactive {
            self.ui.follow(&self.terminal);
        } else {
            self.terminal.continue_on_new_page();
        }
        if self.terminal.is_backed_up() || console.host.is_backed_up() {
            self.paint_with(Urgency::Flush, console);
        }
    }

    fn warn(&mut self, warning: &str, console: &mut Console) {
        self.ui.notify(warning);
        console.warn(warning);
        console.screen_changed();
    }

    fn paint_with(&mut self, urgency: Urgency, console: &mut Console) {
        if self.terminal.has_drawn() {
            console.note_latest_picture(self.terminal.pictures().latest());
            console.prepare_for_pictures();
        }
        self.update_indicators(console);
        let is_ascii = console.host.graphics() == Graphics::Ascii;
        let overlay = self.ui.overlay(&self.terminal, console.host.size(), is_ascii);
        let painted = console.paint(&Scene::of(&self.terminal), &overlay, urgency);
        self.terminal.acknowledge(painted);
    }

    /// Neither the mode line, nor a notice, nor a draft may stay among what another program writes.
    fn paint_for_others(&mut self, console: &mut Console) {
        let painted = console.paint(&Scene::of(&self.terminal), &Overlay::default(), Urgency::Last);
        self.terminal.acknowledge(painted);
    }

    /// Tells the terminal of each silence that it waits for.
    fn report_pauses(&mut self, console: &mut Console, alarm: &mut Alarm) {
        while let Some((pause, due)) = self.silence.next_pause().filter(|_| self.terminal.heeds_pauses())
            && alarm.has_come(Some(due))
            // It is not the child that is silent if we have only been too busy to listen.
            && !self.relay.has_unfed() && self.throttle.closed_until().is_none() && !self.receive()
        {
            self.silence.reported(pause);
            self.terminal.stream_paused(pause);
            self.follow_terminal(console);
            console.screen_changed();
        }
    }

    fn tell_size(&mut self) {
        if !self.resizer.is_busy()
            && self.relay.tell_size(resize::window_size(&self.terminal))
            && let Some(record) = &mut self.taps.record
        {
            record.resize(self.resizer.recorded_size(&self.terminal));
        }
    }

    /// Follows the line as it goes down and comes up, and as its echo is negotiated.
    fn follow_line(&mut self, console: &mut Console, alarm: &mut Alarm) {
        alarm.set(self.relay.line.attend());
        if let Some(news) = self.relay.line.take_news() {
            self.ui.notice.dismiss();
            self.relay.outage = match news {
                News::Down { reason, retries: true } => Some(format!("{reason}; waiting")),
                News::Down { reason, .. } => {
                    Some(format!("{reason}; {} n reconnects", self.ui.escape_key_name()))
                }
                News::Up => None,
            };
            let greeting = format!("Connected to {}", self.relay.line.name());
            if !console.host.is_interactive() {
                notify(self.relay.outage.as_ref().unwrap_or(&greeting));
            } else if self.relay.outage.is_none() {
                self.ui.notify(greeting);
            }
            // Neither a picture nor a file can go on where it broke off.
            self.terminal.break_off();
            self.upload = None;
            self.cancel_transfer("the line went down");
            self.follow_terminal(console);
            console.screen_changed();
        }
        if let Some(leaves_echo) = self.relay.take_echo_change() {
            let echoes = leaves_echo || self.terminal.screen().setup().local_echo;
            self.terminal.screen_mut().set_mode(Mode::NoLocalEcho, !echoes);
        }
    }

    /// While the line is taking the last piece, its becoming writable wakes the loop.
    fn continue_upload(&mut self, console: &mut Console, alarm: &mut Alarm) {
        let Some(upload) = &mut self.upload else { return };
        if self.relay.has_unsent() || !alarm.has_come(Some(upload.due())) {
            return;
        }
        let enter = self.terminal.screen().encode_key(DecKey::Return);
        match upload.next_piece(&enter, self.relay.line.byte_time()) {
            Ok(Some(piece)) => {
                self.echo(&piece, console);
                self.relay.queue(&piece);
            }
            Ok(None) => self.end_upload("Sent"),
            Err(error) => self.end_upload(&format!("{} in", crate::failure::cause(&error))),
        }
        console.screen_changed();
        alarm.ring_now();
    }

    fn end_upload(&mut self, how: &str) {
        if let Some(upload) = self.upload.take() {
            self.ui.notify(format!("{how} {}", upload.progress()));
        }
    }

    fn serve_spectators(&mut self, console: &mut Console) {
        let Some(share) = &mut console.share else { return };
        let (screen, typed) = (self.terminal.screen(), share.listen());
        share.show(&Scene::of(&self.terminal), || {
            let cursor = Some(screen.cursor()).filter(|_| screen.is_set(Mode::CursorVisible));
            let (lines, cols, cursor) = match self.ui.picture_in_view() {
                Some(lines) => (lines, console.host.size().cols, None),
                None => (screen.lines().cloned().collect(), screen.size().cols, cursor),
            };
            Broadcast {
                lines,
                cols,
                cursor,
                has_application_arrows: screen.is_set(Mode::CursorKeys),
            }
        });
        if let Some(news) = share.take_news() {
            self.ui.notify(news);
            console.screen_changed();
        }
        // Their keys go straight to the line: the menu, and so the local shell, is not theirs.
        if !typed.is_empty() && self.relay.has_room() {
            self.type_to_child(&typed, console);
        }
    }
}
