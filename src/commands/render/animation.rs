//! Cuts a stream into frames: one for each picture, or one for each tick of a clock.

use std::borrow::Cow;
use std::time::Duration;

use super::Job;
use super::film::{Pace, TICK};
use super::progress::Progress;
use crate::export::{Gif, Sheet};
use crate::failure::Failure;
use crate::line::recording::Change;
use crate::picture::{Bitmap, Drawing, Finish, Picture, Pixel, PixelSize, Texture};
use crate::source::{self, DEFAULT_BAUD, Kind, Replay, Source};

/// Longer pauses are cut to this, and the last frame stays this long before the loop starts again.
const LONGEST_FRAME: Duration = Duration::from_secs(2);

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
        self.film(whole, pace, progress, &mut emit)
    }

    /// Text and write-through drawing move without leaving a series of pictures.
    fn clock(&self, whole: &Replay) -> Option<Pace> {
        let is_text = !whole.has_pictures() && !whole.is_blank();
        let moves =
            (is_text || self.glows(whole) || whole.terminal.pages().has_had_write_through())
                && self.arguments.page.is_none();
        self.pace(whole.source).or(moves.then_some(Pace::Baud(DEFAULT_BAUD)))
    }

    /// The storage tube's theme is there to show the drawing being drawn.
    fn glows(&self, whole: &Replay) -> bool {
        self.theme(&whole.terminal).is_tube() && whole.terminal.pages().last_drawn_id().is_some()
    }

    /// Whether timed frames show the Tek page alone. A recording is of the whole screen.
    pub(super) fn follows_pages(&self, whole: &Replay) -> bool {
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
                .map(|size| {
                    self.stretched(PixelSize::new(size.cols * cell.width, size.rows * cell.height))
                })
                .collect()
        };
        sizes.into_iter().fold(PixelSize::new(1, 1), |one, other| {
            PixelSize::new(one.width.max(other.width), one.height.max(other.height))
        })
    }
}
