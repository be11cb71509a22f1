//! Plain text for a pipe or a file: each line once, with pictures as characters and no controls.

use std::collections::VecDeque;

use super::{Capabilities, ColorDepth, text_art};
use crate::scene::{Compositor, PixelGrid, Scene, StripRule};
use crate::vt::{Line, ScrollbackChange};

pub struct Transcript {
    capabilities: Capabilities,
    compositor: Compositor,
    /// What has been written for the screen's top rows. The last may be the start of a row only.
    written: VecDeque<String>,
    out: String,
}

impl Transcript {
    pub fn new(capabilities: Capabilities) -> Self {
        Self {
            capabilities: Capabilities { depth: ColorDepth::None, ..capabilities },
            compositor: Compositor::new(capabilities.theme),
            written: VecDeque::new(),
            out: String::new(),
        }
    }

    /// Writes the lines that have left the screen. If `settled`, it also writes the screen up to
    /// the cursor, so that whoever reads the pipe sees a prompt.
    pub fn update(&mut self, scene: &Scene, settled: bool) -> Vec<u8> {
        let (mut document, mut departed) = (Vec::new(), 0);
        for change in scene.screen.scrollback_changes() {
            match change {
                ScrollbackChange::Scrolled(line) => document.push(line),
                ScrollbackChange::Cleared(lines) => {
                    document.extend(
                        &lines[..lines
                            .iter()
                            .rposition(|line| !line.is_empty())
                            .map_or(0, |last| last + 1)],
                    );
                    let rows = self.rows(&std::mem::take(&mut document), scene);
                    self.write(rows);
                    self.written.clear();
                }
                ScrollbackChange::HistoryErased => {}
            }
            departed = document.len();
        }
        let (lines, cursor) = scene.screen.main();
        document.extend(lines);
        let mut rows = self.rows(&document, scene);
        rows.truncate(departed + if settled { cursor.row.0 + 1 } else { 0 });
        if settled && let Some(last) = rows.last_mut() {
            let line = document[departed + cursor.row.0];
            let typed = line.text(scene.screen.symbols());
            *last = if line.slices.is_some() { String::new() } else { typed.trim_end().to_owned() };
        }
        self.write(rows);
        self.written.drain(..departed.min(self.written.len()));
        std::mem::take(&mut self.out).into_bytes()
    }

    /// Writes whatever lies below the cursor.
    pub fn finish(&mut self, scene: &Scene) -> Vec<u8> {
        let lines: Vec<_> = scene.screen.lines().collect();
        let last = lines.iter().rposition(|line| !line.is_empty());
        if let Some(last) = last.filter(|&last| last > scene.screen.cursor().row.0) {
            let rows = self.rows(&lines[..=last], scene);
            self.write(rows);
        }
        std::mem::take(&mut self.out).into_bytes()
    }

    /// A row that has changed since it was written is written again, and so are those after it.
    fn write(&mut self, rows: Vec<String>) {
        for (index, row) in rows.into_iter().enumerate() {
            let is_last = index + 1 == self.written.len();
            match self.written.get(index) {
                Some(written) if *written == row => continue,
                Some(written) if is_last && row.starts_with(written.as_str()) => {
                    self.out += &row[written.len()..]
                }
                Some(_) => {
                    if self
                        .written
                        .back()
                        .is_some_and(|last| !last.is_empty() && !last.ends_with('\n'))
                    {
                        self.out.push('\n');
                    }
                    self.out += &row;
                }
                None => self.out += &row,
            }
            self.written.truncate(index);
            self.written.push_back(row);
        }
    }

    /// Each line as text, with its newline unless it wraps.
    fn rows(&mut self, lines: &[&Line], scene: &Scene) -> Vec<String> {
        let (symbols, mut rows) = (scene.screen.symbols(), Vec::new());
        let grid = PixelGrid::pixels(self.capabilities.cell, scene.screen.size().cols);
        self.compositor.begin_frame();
        for (range, strip) in StripRule::new(grid).walk(lines) {
            let art = strip.map(|strip| {
                (text_art::draw(&strip, scene, &mut self.compositor, self.capabilities), strip)
            });
            for (index, line) in lines[range].iter().enumerate() {
                let text = match &art {
                    Some((art, strip)) => {
                        text_art::lay_over(line, strip.lines[index], strip.cols.start, &art[index])
                            .text(symbols)
                    }
                    None => line.text(symbols),
                };
                rows.push(if line.wrapped {
                    text
                } else {
                    text.trim_end_matches(' ').to_owned() + "\n"
                });
            }
        }
        rows
    }
}
