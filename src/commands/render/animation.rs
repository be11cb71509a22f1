//! Cuts a stream into frames: one for each picture, or one for each tick of a clock.

use std::borrow::Cow;
use std::num::NonZeroU32;
use std::time::Duration;

use super::Job;
use super::progress::Progress;
use crate::export::{Gif, Sheet};
use crate::failure::Failure;
use crate::line::recording::Change;
use crate::picture::{Bitmap, Drawing, Element, Finish, Picture, Pixel, PixelSize, Texture};
use crate::source::{self, DEFAULT_BAUD, Kind, Replay, Source};
use crate::terminal::Pages;

const TICK: Duration = Duration::from_millis(100);
/// Longer pauses are cut to this, and the last frame stays this long before the loop starts again.
const LONGEST_FRAME: Duration = Duration::from_secs(2);

/// What tells when each byte arrives.
#[derive(Clone, Copy)]
pub enum Pace {
    Recorded,
    Baud(NonZeroU32),
}

/// A change to the terminal and when it is made.
struct Step<'a> {
    time: Duration,
    change: &'a Change,
    /// A part of the change's output.
    bytes: &'a [u8],
}

impl Job<'_> {
    /// `None` if the frames are the stream's pictures, provided that it has any.
    pub(super) fn pace(&self, source: &Source) -> Option<Pace> {
        match self.arguments.baud {
            _ if self.arguments.page.is_some() => None,
            Some(baud) => Some(Pace::Baud(baud)),
            None if source.kind == Kind::Recording => Some(Pace::Recorded),
            None => self.arguments.screen.then_some(Pace::Baud(DEFAULT_BAUD)),
        }
    }

    pub(super) fn gif(&self, replay: &Replay, progress: &mut Progress) -> Result<Vec<u8>, Failure> {
        let size = self.arguments.size.unwrap_or_else(|| self.largest_frame(replay));
        let paper = Pixel::opaque(self.theme(&replay.terminal).paper);
        let (mut gif, mut shown) = (Gif::new(size), None::<(Bitmap, Duration)>);
        self.animate(replay, progress, |sheet, time| {
            let (mut frame, bitmap) =
                (Bitmap::filled(size, paper), sheet.to_bitmap(Finish::Smooth));
            if bitmap.size().width > size.width || bitmap.size().height > size.height {
                frame.overlay(0, 0, &Texture::from(&*bitmap).fitted(size));
            } else {
                frame.overlay(0, 0, &bitmap);
            }
            if let Some((earlier, since)) = shown.replace((frame, time)) {
                gif.add_frame(earlier, (time - since).min(LONGEST_FRAME));
            }
            Ok(())
        })?;
        if let Some((last, _)) = shown {
            gif.add_frame(last, LONGEST_FRAME);
        }
        Ok(gif.finish())
    }

    /// Calls `emit` with each frame and the time at which it appears. `whole` has been run.
    pub(super) fn animate(
        &self,
        whole: &Replay,
        progress: &mut Progress,
        mut emit: impl FnMut(Sheet, Duration) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let Some(pace) = self.clock(whole) else {
            let pictures = self.chosen(whole)?;
            let mut time = Duration::ZERO;
            for (index, picture) in pictures.iter().enumerate() {
                progress.report("drawing", index, pictures.len());
                let frames = picture
                    .as_raster()
                    .and_then(|raster| raster.animation.as_deref())
                    .map_or(&[][..], |animation| &animation.frames);
                let start = time;
                for frame in frames.iter().filter(|frame| !frame.gap.is_zero()) {
                    emit(self.pixel_sheet(Cow::Borrowed(&frame.bitmap), &whole.terminal), time)?;
                    time += frame.gap;
                }
                if time == start {
                    emit(self.sheet(Some(picture), &whole.terminal), time)?;
                    time += TICK;
                }
            }
            return Ok(());
        };
        super::check_screen_area(self.largest_frame(whole), whole.source)?;
        let steps = steps(whole.source, pace);
        let ticks: Vec<_> = steps.chunk_by(|one, next| tick(one.time) == tick(next.time)).collect();
        let (mut replay, mut shown) = (Replay::new(whole.source, self.settings), None);
        for (index, steps) in ticks.iter().enumerate() {
            progress.report("drawing", index, ticks.len());
            for step in *steps {
                match step.change {
                    Change::Output(_) => replay.terminal.feed_unattended(step.bytes),
                    Change::Resize(size) => source::resize(&mut replay.terminal, *size),
                }
            }
            if index + 1 == ticks.len() {
                replay.terminal.finish();
            }
            let since = index.checked_sub(1).map_or(Duration::ZERO, |last| ticks[last][0].time);
            replay.terminal.animate(steps[0].time.saturating_sub(since), |_| None);
            let terminal = &replay.terminal;
            let page = self.follows_pages(whole).then(|| glowing_page(terminal.pages()));
            let sheet = match &page {
                Some(page) => self.page_sheet(page, terminal),
                None => self.sheet(None, terminal),
            };
            let look = Some(sheet.to_bitmap(Finish::Smooth).into_owned());
            if look != shown {
                shown = look;
                emit(sheet, tick(steps[0].time))?;
            }
            replay.terminal.fade_write_through();
        }
        Ok(())
    }

    /// Text and write-through drawing move without leaving a series of pictures.
    fn clock(&self, whole: &Replay) -> Option<Pace> {
        let is_text = !whole.has_pictures() && !whole.is_blank();
        let moves = (is_text || whole.terminal.pages().has_had_write_through())
            && self.arguments.page.is_none();
        self.pace(whole.source).or(moves.then_some(Pace::Baud(DEFAULT_BAUD)))
    }

    /// Whether timed frames show the Tek page alone. A recording is of the whole screen.
    fn follows_pages(&self, whole: &Replay) -> bool {
        let has_page = whole.pictures().iter().any(|picture| picture.as_drawing().is_some());
        has_page && !self.arguments.screen && whole.source.kind != Kind::Recording
    }

    fn largest_frame(&self, whole: &Replay) -> PixelSize {
        let (terminal, source) = (&whole.terminal, whole.source);
        let page_size = |page: &Drawing| terminal.emulation().page_size(page);
        let sizes: Vec<PixelSize> = if self.clock(whole).is_none() {
            let size = |picture: &Picture| match picture {
                Picture::Drawing(page) => page_size(page),
                Picture::Raster(raster) => raster.full_size(),
            };
            self.chosen(whole).unwrap_or_default().into_iter().map(size).collect()
        } else if self.follows_pages(whole) {
            vec![page_size(terminal.pages().current())]
        } else {
            let cell = terminal.screen().cell_size();
            let resized = source.events.iter().filter_map(|event| match event.change {
                Change::Resize(size) => Some(source::cells(size)),
                Change::Output(_) => None,
            });
            let screens = resized.chain([source.size, terminal.screen().size()]);
            screens
                .map(|size| PixelSize::new(size.cols * cell.width, size.rows * cell.height))
                .collect()
        };
        sizes.into_iter().fold(PixelSize::new(1, 1), |one, other| {
            PixelSize::new(one.width.max(other.width), one.height.max(other.height))
        })
    }
}

/// The latest page, with the write-through drawing that has not yet faded.
fn glowing_page(pages: Pages) -> Drawing {
    let latest = pages.last_drawn_id().and_then(|id| pages.get(id));
    let mut page = latest.unwrap_or(pages.current()).clone();
    for (pen, elements) in pages.write_through().runs_from(0) {
        let marks = elements.iter().filter(|element| !matches!(element, Element::Figure(_)));
        marks.for_each(|&element| page.draw(&pen, element));
    }
    page
}

fn steps(source: &Source, pace: Pace) -> Vec<Step<'_>> {
    let (mut steps, mut bytes_sent) = (Vec::new(), 0);
    for event in &source.events {
        let (change, output) = (&event.change, event.output());
        let Pace::Baud(baud) = pace else {
            steps.push(Step { time: event.time, change, bytes: output });
            continue;
        };
        let per_second = source::bytes_per_second(baud);
        let per_tick = (per_second * TICK.as_secs_f64()).ceil() as usize;
        // A resize has no output, but takes a step too.
        for bytes in output.chunks(per_tick).chain(output.is_empty().then_some(output)) {
            let time = Duration::from_secs_f64(bytes_sent as f64 / per_second);
            steps.push(Step { time, change, bytes });
            bytes_sent += bytes.len();
        }
    }
    steps
}

/// The start of the tick that `time` falls in.
fn tick(time: Duration) -> Duration {
    time - Duration::from_nanos((time.as_nanos() % TICK.as_nanos()) as u64)
}
