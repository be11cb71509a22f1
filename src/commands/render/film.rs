//! The frames of a stream that arrives by a clock.

use std::borrow::Cow;
use std::num::NonZeroU32;
use std::time::Duration;

use super::Job;
use super::progress::Progress;
use crate::export::{self, Sheet};
use crate::failure::Failure;
use crate::line::recording::Change;
use crate::picture::{Bitmap, Drawing, Element, Finish, PixelSize, Rasterizer};
use crate::scene::Scene;
use crate::source::{self, Replay, SCROLL_TIME, Source};
use crate::terminal::{Pages, Terminal};
use crate::vt::Scroll;

pub const TICK: Duration = Duration::from_millis(100);
/// Each then lasts as short a time as a GIF allows.
const FRAMES_PER_SCROLL: u32 = 8;

/// What tells when each byte arrives.
#[derive(Clone, Copy)]
pub enum Pace {
    Recorded,
    Baud(NonZeroU32),
}

/// A change to the terminal and when it is made.
#[derive(Clone, Copy)]
struct Step<'a> {
    time: Duration,
    change: &'a Change,
    /// A part of the change's output.
    bytes: &'a [u8],
    /// What its one byte causes.
    scroll: Option<Scroll>,
}

impl Job<'_> {
    /// Calls `emit` with each frame that differs from the last, and the time at which it appears.
    pub(super) fn film(
        &self,
        whole: &Replay,
        pace: Pace,
        progress: &mut Progress,
        emit: &mut dyn FnMut(Sheet, Duration) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let (mut replay, follows_pages) =
            (Replay::new(whole.source, self.settings), self.follows_pages(whole));
        let scrolls = if follows_pages {
            Vec::new()
        } else {
            source::smooth_scrolls(whole.source, replay.terminal.clone())
        };
        let steps = with_scrolls(steps(whole.source, pace), &scrolls);
        let shares_frame = |one: &Step, next: &Step| {
            tick(one.time) == tick(next.time) && one.scroll.or(next.scroll).is_none()
        };
        let frames: Vec<_> = steps.chunk_by(shares_frame).collect();
        let (mut shown, mut free_at, mut animated_to) = (None, Duration::ZERO, Duration::ZERO);
        let mut show = |sheet: Sheet, time| {
            let look = Some(sheet.to_bitmap(Finish::Smooth).into_owned());
            if std::mem::replace(&mut shown, look) == shown { Ok(()) } else { emit(sheet, time) }
        };
        for (index, steps) in frames.iter().enumerate() {
            progress.report("drawing", index, frames.len());
            let (terminal, mut time) = (&mut replay.terminal, tick(steps[0].time).max(free_at));
            let before_scroll = steps[0].scroll.map(|scroll| (scroll, self.draw_screen(terminal)));
            for step in *steps {
                match step.change {
                    Change::Output(_) => terminal.feed_unattended(step.bytes),
                    Change::Resize(size) => source::resize(terminal, *size),
                }
            }
            let next = frames.get(index + 1).map(|steps| tick(steps[0].time));
            if next.is_none() {
                terminal.finish();
            }
            if let Some((scroll, before)) = before_scroll {
                let (after, height) =
                    (self.draw_screen(terminal), terminal.screen().cell_size().height);
                for frame in 1..=FRAMES_PER_SCROLL {
                    let moved = height * frame as usize / FRAMES_PER_SCROLL as usize;
                    show(
                        self.sheet_of_screen(
                            scrolled(&before, &after, scroll, moved, height),
                            terminal,
                        ),
                        time,
                    )?;
                    time += SCROLL_TIME / FRAMES_PER_SCROLL;
                }
                free_at = time;
                continue;
            }
            loop {
                terminal.animate(
                    time.saturating_sub(std::mem::replace(&mut animated_to, time)),
                    |_| None,
                );
                match follows_pages.then(|| with_write_through(terminal.pages())) {
                    Some(page) => {
                        show(with_glow(self.page_sheet(&page, terminal), terminal), time)?
                    }
                    None => show(self.sheet(None, terminal), time)?,
                }
                terminal.fade_write_through();
                time += TICK;
                if terminal.glow().is_none() || next.is_some_and(|next| next <= time) {
                    break;
                }
            }
        }
        Ok(())
    }

    pub(super) fn draw_screen(&self, terminal: &Terminal) -> Bitmap {
        export::draw_screen(&Scene::of(terminal), self.theme(terminal))
    }
}

/// The screen when its lines, of `height` pixels, have `moved` so many on their way.
fn scrolled(
    before: &Bitmap,
    after: &Bitmap,
    scroll: Scroll,
    moved: usize,
    height: usize,
) -> Bitmap {
    let (top, bottom) = (scroll.top.0 * height, (scroll.bottom.0 + 1) * height);
    let (upper, lower, shift) =
        if scroll.is_upwards { (before, after, moved) } else { (after, before, height - moved) };
    let (mut frame, width) = (after.clone(), after.size().width);
    frame.overlay(0, top, &upper.crop(0, top + shift, PixelSize::new(width, bottom - top - shift)));
    frame.overlay(0, bottom - shift, &lower.crop(0, bottom - height, PixelSize::new(width, shift)));
    frame
}

/// The latest page, with the write-through drawing that has not yet faded.
fn with_write_through(pages: Pages) -> Drawing {
    let latest = pages.last_drawn_id().and_then(|id| pages.get(id));
    let mut page = latest.unwrap_or(pages.current()).clone();
    for (pen, elements) in pages.write_through().runs_from(0) {
        let marks = elements.iter().filter(|element| !matches!(element, Element::Figure(_)));
        marks.for_each(|&element| page.draw(&pen, element));
    }
    page
}

fn with_glow<'a>(sheet: Sheet<'a>, terminal: &Terminal) -> Sheet<'a> {
    let (&Sheet::Page { viewport, theme, .. }, Some(glow)) = (&sheet, terminal.glow()) else {
        return sheet;
    };
    let mut bitmap = sheet.to_bitmap(Finish::Smooth).into_owned();
    bitmap.lighten(&Rasterizer::new(glow, viewport, theme, Finish::Smooth).to_bitmap());
    Sheet::Pixels(Cow::Owned(bitmap))
}

fn steps(source: &Source, pace: Pace) -> Vec<Step<'_>> {
    let (mut steps, mut bytes_sent) = (Vec::new(), 0);
    for event in &source.events {
        let (change, output) = (&event.change, event.output());
        let Pace::Baud(baud) = pace else {
            steps.push(Step { time: event.time, change, bytes: output, scroll: None });
            continue;
        };
        let per_second = source::bytes_per_second(baud);
        let per_tick = (per_second * TICK.as_secs_f64()).ceil() as usize;
        // A resize has no output, but takes a step too.
        for bytes in output.chunks(per_tick).chain(output.is_empty().then_some(output)) {
            let time = Duration::from_secs_f64(bytes_sent as f64 / per_second);
            steps.push(Step { time, change, bytes, scroll: None });
            bytes_sent += bytes.len();
        }
    }
    steps
}

/// Gives each byte that scrolls a step of its own, and delays all that follows it.
fn with_scrolls<'a>(steps: Vec<Step<'a>>, mut scrolls: &[(usize, Scroll)]) -> Vec<Step<'a>> {
    let (mut divided, mut position, mut delay) = (Vec::new(), 0, Duration::ZERO);
    for mut step in steps {
        while let Some(&(end, scroll)) =
            scrolls.first().filter(|(end, _)| *end <= position + step.bytes.len())
        {
            let (part, time) = (&step.bytes[..end - position], step.time + delay);
            let (bytes, last) = part.split_at(part.len() - 1);
            divided.extend([
                Step { time, bytes, ..step },
                Step { time, bytes: last, scroll: Some(scroll), ..step },
            ]);
            (step.bytes, position, scrolls) = (&step.bytes[part.len()..], end, &scrolls[1..]);
            delay += SCROLL_TIME;
        }
        position += step.bytes.len();
        divided.push(Step { time: step.time + delay, ..step });
    }
    divided
}

/// The start of the tick that `time` falls in.
fn tick(time: Duration) -> Duration {
    time - Duration::from_nanos((time.as_nanos() % TICK.as_nanos()) as u64)
}
