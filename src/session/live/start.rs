//! A live terminal before it has a line, and its end.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use super::colors::ColorWatch;
use super::drift::DriftWatch;
use super::escape_key::YieldedKey;
use super::foreground::Foreground;
use super::inbound::Inbound;
use super::relay::Relay;
use super::resize::{self, Resizer};
use super::silence::Silence;
use super::throttle::Throttle;
use super::{Live, hint};
use crate::failure::{Failure, notify};
use crate::host::{Diagnosis, Graphics};
use crate::line::Connection;
use crate::scene::Scene;
use crate::session::console::{Animator, Console};
use crate::session::event_loop;
use crate::session::taps::{Record, Share, Taps};
use crate::settings::Settings;
use crate::sys::{TtySettings, WindowSize};
use crate::terminal::{Config, Terminal, View};
use crate::ui::Ui;
use crate::vt::Screen;

/// The line is opened after this, for a command must be told the size of the screen.
pub struct Session {
    console: Console,
    settings: Settings,
    terminal: Terminal,
    ui: Ui,
    taps: Taps,
    resizer: Resizer,
    is_talking: bool,
    ends_last_line: bool,
    fails_past_limits: bool,
}

impl Session {
    /// Takes over the user's terminal, and starts from what that shows.
    pub fn open(settings: &Settings) -> Result<Self, Failure> {
        let mut taps = Taps::open(settings)?;
        let share =
            settings.share.as_ref().map(|endpoint| Share::with_secret(endpoint, settings.sharing));
        let mut console = Console::open(settings.preferences(), share.transpose()?)?;
        let (config, is_interactive) = (settings.live_config(), console.host.is_interactive());
        let view = if is_interactive { config.view } else { Some(View::Inline) };
        let mut terminal = Terminal::new(
            settings.fixed_size().unwrap_or(console.host.size()),
            Config { view, ..config },
        );
        if let Some(traits) = console.host.take_new_traits() {
            terminal.set_host_traits(traits);
        }
        if settings.mode_line && is_interactive {
            terminal.screen_mut().show_mode_line(true);
            console.screen_changed();
        }
        let resizer = Resizer::new(settings.fixed_size());
        resizer.inherit_host_screen(&mut terminal, &mut console.host);
        let start_record = |path| Record::start(path, resizer.recorded_size(&terminal), settings);
        taps.record = settings.record.as_deref().map(start_record).transpose()?;
        Ok(Self {
            console,
            settings: settings.clone(),
            terminal,
            ui: Ui::new(settings.escape_key),
            taps,
            resizer,
            is_talking: false,
            ends_last_line: false,
            fails_past_limits: false,
        })
    }

    /// For a far end that the user will be typing to.
    pub fn open_for_talking(settings: &Settings) -> Result<Self, Failure> {
        let mut session = Self { is_talking: true, ..Self::open(settings)? };
        // By the time of the first picture it may have detached.
        session.console.host.look_for_tekwrap(Duration::ZERO);
        if session.is_nested() {
            let key = session.ui.escape_key_name();
            session.ui.notify(format!("Inside another tekwrap: {key} twice reaches this one"));
            session.console.screen_changed();
        } else if session.console.host.is_interactive() && hint::is_due() {
            session.ui.hint_at_first_plot();
        }
        Ok(session)
    }

    /// Leaves the terminal to `work`, and goes on below whatever that has written.
    pub fn lend_to<T>(&mut self, work: impl FnOnce() -> T) -> T {
        self.console.lend();
        let result = work();
        self.console.reclaim();
        self.resizer.inherit_host_screen(&mut self.terminal, &mut self.console.host);
        result
    }

    /// Whether the host is another tekwrap.
    pub fn is_nested(&self) -> bool {
        self.console.host.is_tekwrap()
    }

    pub fn screen(&self) -> &Screen {
        self.terminal.screen()
    }

    pub fn terminal_mut(&mut self) -> &mut Terminal {
        &mut self.terminal
    }

    /// Leaves the cursor on a line of its own, whether or not the far end does.
    pub fn end_last_line(&mut self) {
        self.ends_last_line = true;
    }

    pub fn fail_past_limits(&mut self) {
        self.fails_past_limits = true;
    }

    pub fn diagnose(&mut self) -> Diagnosis {
        self.console.diagnose()
    }

    pub fn graphics(&self) -> Graphics {
        self.console.host.graphics()
    }

    pub fn is_sure_of_pixels(&self) -> bool {
        self.graphics().is_pixels() && !self.console.host.sends_parcels()
    }

    pub fn may_show_curly_underlines(&self) -> bool {
        self.console.host.may_show_curly_underlines()
    }

    pub fn host_settings(&self) -> Option<&TtySettings> {
        self.console.host.original_settings()
    }

    pub fn window_size(&self) -> WindowSize {
        resize::window_size(&self.terminal)
    }

    /// Runs until the far end is done, and returns the status to exit with.
    pub fn run(self, line: &mut dyn Connection) -> Result<u8, Failure> {
        let Self { mut console, settings, terminal, mut ui, taps, resizer, .. } = self;
        ui.name_connection(line.name());
        let mut live = Live {
            relay: Relay::new(line, Inbound::new(settings.reception.clone())),
            throttle: Throttle::new(settings.line_speed),
            settings,
            terminal,
            ui,
            taps,
            resizer,
            silence: Silence::new(Instant::now()),
            foreground: Foreground::default(),
            colors: ColorWatch::default(),
            drift: DriftWatch::new(Instant::now()),
            yielded_key: YieldedKey::default(),
            animator: Animator::default(),
            upload: None,
            transfer: None,
            lookout: Default::default(),
            desktop: Default::default(),
            is_talking: self.is_talking,
            requests: VecDeque::new(),
            afterglow_ends: None,
            ui_acted_at: None,
            waits_until: None,
            skips_waits: false,
        };
        if live.taps.album.is_some() {
            live.terminal.keep_every_image();
        }
        let outcome = event_loop::run(&mut live, &mut console);
        console.share = None;
        let broken_transfer = live.end_transfer();
        live.terminal.close();
        if self.ends_last_line {
            live.terminal.end_line();
        }
        // A late answer can still improve the last frame, and must not reach the outer shell.
        console.await_last_replies();
        if outcome.is_ok() && live.terminal.has_drawn() {
            console.look_beyond_multiplexer();
        }
        live.follow_terminal(&mut console);
        live.paint_for_others(&mut console);
        console.host.hand_over(&Scene::of(&live.terminal));
        let has_failed = self.fails_past_limits && console.has_warned();
        let status = console.close(outcome);
        broken_transfer.into_iter().for_each(notify);
        live.taps.finish(&live.terminal).for_each(notify);
        status.map(|status| if status == 0 && has_failed { Failure::GENERAL } else { status })
    }
}
