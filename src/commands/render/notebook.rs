//! Writes a notebook while a source is replayed, so that no limit on the history applies.

use crate::export::Notebook;
use crate::picture::Theme;
use crate::scene::Scene;
use crate::terminal::Terminal;
use crate::vt::{Line, ScrollbackChange};

pub struct Scribe {
    notebook: Notebook,
    /// They have left the screen, but a picture on them has not, and may still grow.
    waiting: Vec<Line>,
    /// A program that only paints the same screen again adds nothing.
    last_cleared: Vec<String>,
}

impl Scribe {
    pub fn new(theme: Option<Theme>) -> Self {
        Self { notebook: Notebook::new(theme), waiting: Vec::new(), last_cleared: Vec::new() }
    }

    /// Takes the lines that have left the screen, before the terminal lets go of them.
    pub fn follow(&mut self, terminal: &Terminal) {
        let scene = Scene::of(terminal);
        for change in scene.screen.scrollback_changes() {
            self.waiting.extend_from_slice(change.lines());
            if matches!(change, ScrollbackChange::Cleared(_)) {
                let lines = std::mem::take(&mut self.waiting);
                let texts: Vec<_> =
                    lines.iter().map(|line| line.text(scene.screen.symbols())).collect();
                if texts != self.last_cleared || lines.iter().any(|line| line.slices.is_some()) {
                    self.notebook.add_screen(&lines, &scene);
                    self.notebook.add_break();
                }
                self.last_cleared = texts;
            }
        }
        let done =
            self.waiting.iter().rposition(|line| line.slices.is_none()).map_or(0, |last| last + 1);
        if done > 0 {
            self.notebook.add_lines(&self.waiting[..done], &scene);
            self.waiting.drain(..done);
            self.last_cleared.clear();
        }
    }

    pub fn finish(mut self, title: &str, terminal: &Terminal) -> Vec<u8> {
        self.follow(terminal);
        let (scene, screen) = (Scene::of(terminal), terminal.screen());
        let lines: Vec<_> = self.waiting.iter().chain(screen.main().0).collect();
        self.notebook.add_screen(&lines, &scene);
        self.notebook.add_the_rest(&scene);
        self.notebook.finish(title, screen)
    }
}
