//! Plain text for a pipe or a file: each line once, with pictures as characters and no controls.

use std::collections::VecDeque;

use super::ColorDepth;
use super::graphics::{Outlet, text_art};
use crate::terminal::{Compositor, Strip, Terminal};
use crate::vt::{Departure, Line};

pub struct Transcript {
    outlet: Outlet,
    compositor: Compositor,
    /// What has been written for the screen's top rows. The last may be the start of a row only.
    written: VecDeque<String>,
    out: String,
}

impl Transcript {
    pub fn new(outlet: Outlet) -> Self {
        Self {
            outlet: Outlet { depth: ColorDepth::None, ..outlet },
            compositor: Compositor::new(outlet.theme),
            written: VecDeque::new(),
            out: String::new(),
        }
    }

    /// Writes the lines that have left the screen. If `settled`, it also writes the screen up to
    /// the cursor, so that whoever reads the pipe sees a prompt.
    pub fn update(&mut self, terminal: &Terminal, settled: bool) -> Vec<u8> {
        let (mut document, mut departed) = (Vec::new(), 0);
        for departure in terminal.screen().departures() {
            match departure {
                Departure::Scrolled(line) => document.push(line),
                Departure::Cleared(lines) => {
                    document.extend(
                        &lines[..lines
                            .iter()
                            .rposition(|line| !line.is_empty())
                            .map_or(0, |last| last + 1)],
                    );
                    let rows = self.rows(&std::mem::take(&mut document), terminal);
                    self.write(rows);
                    self.written.clear();
                }
                Departure::HistoryErased => {}
            }
            departed = document.len();
        }
        let (lines, cursor) = terminal.screen().main();
        document.extend(lines);
        let mut rows = self.rows(&document, terminal);
        rows.truncate(departed + if settled { cursor.row.0 + 1 } else { 0 });
        if settled && let Some(last) = rows.last_mut() {
            let line = document[departed + cursor.row.0];
            let typed = line.text(terminal.screen().symbols());
            *last =
                if line.picture.is_some() { String::new() } else { typed.trim_end().to_owned() };
        }
        self.write(rows);
        self.written.drain(..departed.min(self.written.len()));
        std::mem::take(&mut self.out).into_bytes()
    }

    /// Writes whatever lies below the cursor.
    pub fn finish(&mut self, terminal: &Terminal) -> Vec<u8> {
        let lines: Vec<_> = terminal.screen().lines().collect();
        let last = lines.iter().rposition(|line| !line.is_empty());
        if let Some(last) = last.filter(|&last| last > terminal.screen().cursor().row.0) {
            let rows = self.rows(&lines[..=last], terminal);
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
    fn rows(&mut self, lines: &[&Line], terminal: &Terminal) -> Vec<String> {
        let (screen, mut rows) = (terminal.screen(), Vec::new());
        let mut art = VecDeque::new();
        for (index, &line) in lines.iter().enumerate() {
            if art.is_empty()
                && let Some(strip) = Strip::leading(
                    lines[index..].iter().map(|line| line.picture.as_deref()),
                    screen.size().cols,
                )
            {
                let cells = text_art::draw(&strip, terminal, &mut self.compositor, self.outlet);
                art = cells.into_iter().map(|cells| (strip.cols.start, cells)).collect();
            }
            let text = match (art.pop_front(), &line.picture) {
                (Some((left, cells)), Some(picture)) => {
                    text_art::lay_over(line, picture, left, &cells).text(screen.symbols())
                }
                _ => line.text(screen.symbols()),
            };
            rows.push(if line.wrapped {
                text
            } else {
                text.trim_end_matches(' ').to_owned() + "\n"
            });
        }
        rows
    }
}
