//! What is playing, how fast and which way.

use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::reel::Reel;
use super::timeline::Timeline;
use crate::failure::Failure;
use crate::picture::PixelSize;
use crate::settings::Settings;
use crate::source::{DEFAULT_BAUD, Kind, Source, smooth_scrolls};
use crate::vt::HostTraits;

use crate::ui::{Control, Motion, Playback};
use crate::vt::Size;

const FRAME: Duration = Duration::from_millis(16);
/// How long a file's end shows before the next file starts.
const INTERLUDE: Duration = Duration::from_secs(2);
/// The speed doubles with each step.
const MAX_SPEED_STEPS: i32 = 12;
const RECENT_BYTES: usize = 200;

#[derive(Clone, Copy)]
pub struct Playlist<'a> {
    /// At least one.
    pub files: &'a [PathBuf],
    /// The timing file that `script` wrote beside the first.
    pub timing: Option<&'a Path>,
    pub baud: Option<NonZeroU32>,
    pub exits_at_end: bool,
}

struct Track {
    name: String,
    reel: Reel,
    baud: Option<NonZeroU32>,
    facts: Vec<(&'static str, String)>,
}

struct File {
    path: PathBuf,
    timing: Option<PathBuf>,
    /// What came from a pipe, which cannot be read again, while another file plays.
    kept: Option<Track>,
}

pub struct Deck {
    settings: Settings,
    files: Vec<File>,
    baud: Option<NonZeroU32>,
    exits_at_end: bool,
    /// The room, the cell and the colours of the host, for a file with pictures.
    host: (Size, PixelSize, HostTraits),
    index: usize,
    track: Track,
    motion: Motion,
    speed_steps: i32,
    time: Duration,
    last_tick: Instant,
    /// When the end was reached by playing.
    ended_at: Option<Instant>,
    /// Why files were skipped.
    complaints: Vec<String>,
}

impl Deck {
    /// Starts with the first file that can be read.
    pub fn open(
        playlist: Playlist,
        settings: &Settings,
        host: (Size, PixelSize, HostTraits),
    ) -> Result<Self, Failure> {
        let mut failures = Vec::new();
        let mut files: Vec<_> = playlist
            .files
            .iter()
            .map(|path| File { path: path.clone(), timing: None, kept: None })
            .collect();
        files[0].timing = playlist.timing.map(Path::to_owned);
        let mut load = |file: &File| {
            Track::load(file, playlist.baud, settings, host)
                .map_err(|failure| failures.push(failure))
                .ok()
        };
        let Some((index, track)) =
            files.iter().enumerate().find_map(|(index, file)| Some((index, load(file)?)))
        else {
            return Err(Failure::new(
                failures.iter().map(Failure::to_string).collect::<Vec<_>>().join("; "),
            ));
        };
        Ok(Self {
            settings: settings.clone(),
            files: files.split_off(index),
            baud: playlist.baud,
            exits_at_end: playlist.exits_at_end,
            host,
            index: 0,
            track,
            motion: Motion::Forward,
            speed_steps: 0,
            time: Duration::ZERO,
            last_tick: Instant::now(),
            ended_at: None,
            complaints: failures.iter().map(Failure::to_string).collect(),
        })
    }

    /// Why files have been skipped since the last call, and the limits that this one has exceeded.
    pub fn take_complaints(&mut self) -> Vec<String> {
        let limits = self.track.reel.terminal.exceeded_limits().iter().map(ToString::to_string);
        self.complaints.drain(..).chain(limits).collect()
    }

    pub fn terminal_mut(&mut self) -> &mut crate::terminal::Terminal {
        &mut self.track.reel.terminal
    }

    pub fn is_over(&self) -> bool {
        self.exits_at_end && self.ended_at.is_some() && self.index + 1 == self.files.len()
    }

    /// Changes whenever another file starts.
    pub fn track_number(&self) -> usize {
        self.index
    }

    pub fn playback(&self) -> Playback<'_> {
        let Track { name, reel, baud, facts } = &self.track;
        let (timeline, position) = (&reel.timeline, reel.position());
        Playback {
            terminal: &reel.terminal,
            name,
            place: (self.index + 1, self.files.len()),
            motion: self.motion,
            speed: self.speed(),
            baud: baud.map(NonZeroU32::get),
            time: (self.time, timeline.time_of(timeline.end())),
            bytes: (position, timeline.end()),
            indexed: reel.indexed(),
            recent: &timeline.bytes[position.saturating_sub(RECENT_BYTES)..position],
            facts,
        }
    }

    pub fn control(&mut self, control: Control) {
        self.advance();
        let (timeline, position) = (&self.track.reel.timeline, self.track.reel.position());
        let (length, is_at_end) = (timeline.time_of(timeline.end()), position == timeline.end());
        // Enough to be seen in a long file, and not too much for a short one.
        let leap = (length / 50).max(Duration::from_secs(5).min(length / 10));
        if !matches!(control, Control::Speed(_) | Control::File { .. }) {
            self.ended_at = None;
        }
        match control {
            Control::Play(motion)
                if self.motion != Motion::Paused
                    && (motion == Motion::Forward || self.motion == motion) =>
            {
                self.motion = Motion::Paused
            }
            Control::Play(motion) => {
                self.motion = motion;
                if is_at_end && motion == Motion::Forward {
                    self.go_to(Duration::ZERO);
                }
            }
            Control::Step { forward } => {
                let target = timeline.step_from(position, forward);
                self.motion = Motion::Paused;
                self.time = timeline.time_of(target);
                self.track.reel.seek(target);
            }
            Control::Leap { forward: true } => self.go_to(self.time + leap),
            Control::Leap { forward: false } => self.go_to(self.time.saturating_sub(leap)),
            Control::Jump { tenths } => self.go_to(length * tenths.into() / 10),
            Control::Speed(None) => self.speed_steps = 0,
            Control::Speed(Some(steps)) => {
                self.speed_steps =
                    (self.speed_steps + steps).clamp(-MAX_SPEED_STEPS, MAX_SPEED_STEPS)
            }
            Control::File { forward } => self.change_file(forward),
        }
    }

    /// Catches up with the clock. Returns whether there is anything new to show.
    pub fn advance(&mut self) -> bool {
        let now = Instant::now();
        let passed = (now - std::mem::replace(&mut self.last_tick, now)).mul_f64(self.speed());
        let look = |player: &Self| {
            (
                player.index,
                player.motion,
                player.time.as_secs(),
                player.track.reel.position(),
                player.track.reel.indexed(),
            )
        };
        let before = look(self);
        self.track.reel.index_further();
        match self.motion {
            Motion::Forward => self.go_to(self.time + passed),
            Motion::Backward => self.go_to(self.time.saturating_sub(passed)),
            Motion::Paused if self.next_file_due().is_some_and(|due| due <= now) => {
                self.change_file(true)
            }
            Motion::Paused => {}
        }
        let reel = &self.track.reel;
        match self.motion {
            Motion::Forward if reel.position() == reel.timeline.end() => {
                self.motion = Motion::Paused;
                self.ended_at = Some(now);
            }
            Motion::Backward if self.time.is_zero() => self.motion = Motion::Paused,
            _ => {}
        }
        look(self) != before
    }

    /// When to [advance](Self::advance) again.
    pub fn due(&self) -> Option<Instant> {
        match self.motion {
            _ if self.track.reel.indexed().is_some() => Some(self.last_tick),
            Motion::Paused => self.next_file_due(),
            Motion::Forward | Motion::Backward => Some(self.last_tick + FRAME),
        }
    }

    /// Time that was spent suspended does not count.
    pub fn resume(&mut self) {
        self.last_tick = Instant::now();
    }

    fn speed(&self) -> f64 {
        2f64.powi(self.speed_steps)
    }

    fn next_file_due(&self) -> Option<Instant> {
        self.ended_at.filter(|_| self.index + 1 < self.files.len()).map(|ended| ended + INTERLUDE)
    }

    fn go_to(&mut self, time: Duration) {
        let reel = &mut self.track.reel;
        self.time = time.min(reel.timeline.time_of(reel.timeline.end()));
        reel.seek(reel.timeline.position_at(self.time));
    }

    /// Files that cannot be read are dropped from the list.
    fn change_file(&mut self, forward: bool) {
        while let Some(index) = self
            .index
            .checked_add_signed(if forward { 1 } else { -1 })
            .filter(|&index| index < self.files.len())
        {
            let kept = self.files[index].kept.take();
            let load = || Track::load(&self.files[index], self.baud, &self.settings, self.host);
            match kept.map_or_else(load, Ok) {
                Ok(mut track) => {
                    track.reel.seek(0);
                    let former = std::mem::replace(&mut self.track, track);
                    let File { path, kept, .. } = &mut self.files[self.index];
                    *kept = (path == Path::new("-") || !path.is_file()).then_some(former);
                    self.index = index;
                    self.motion = Motion::Forward;
                    self.time = Duration::ZERO;
                    self.ended_at = None;
                    self.last_tick = Instant::now();
                    return;
                }
                Err(failure) => {
                    self.complaints.push(failure.to_string());
                    self.files.remove(index);
                    self.index -= usize::from(!forward);
                }
            }
        }
    }
}

impl Track {
    fn load(
        file: &File,
        baud: Option<NonZeroU32>,
        settings: &Settings,
        (room, cell, host): (Size, PixelSize, HostTraits),
    ) -> Result<Self, Failure> {
        let settings = &mut settings.clone();
        let mut source =
            Source::open_timed(&file.path, file.timing.as_deref(), settings)?.into_stream();
        let is_recording = source.kind == Kind::Recording;
        if !is_recording && settings.fixed_size().is_none() && source.has_images() {
            source.size = Size::new(room.cols, room.rows.saturating_sub(1));
        }
        let mut terminal = source.terminal_for_playing(settings);
        terminal.set_cell_size(cell);
        let HostTraits { colors, palette, has_pixels, .. } = host;
        terminal.set_host_traits(HostTraits {
            colors,
            palette,
            has_pixels,
            ..HostTraits::default()
        });
        let size = terminal.screen().size();
        let mut facts = vec![
            ("File", source.name.clone()),
            ("Screen", format!("{}, {}x{}", terminal.emulation().name(), size.cols, size.rows)),
        ];
        facts.extend(source.guesses().map(|guess| ("Note", guess)));
        if let Kind::Art(sauce) = &source.kind {
            facts.extend(sauce.credits.iter().cloned());
        }
        let baud = baud.or((!is_recording).then_some(DEFAULT_BAUD));
        let scrolls = smooth_scrolls(&source, terminal.clone())
            .into_iter()
            .map(|(position, _)| position)
            .collect();
        Ok(Self {
            name: source.name,
            reel: Reel::new(Timeline::new(source.events, baud).with_scrolls(scrolls), terminal),
            baud,
            facts,
        })
    }
}
