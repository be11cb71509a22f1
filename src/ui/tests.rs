use super::*;
use crate::export::Format;
use crate::host::MouseAction;
use crate::picture::{Point, Theme};
use crate::terminal::tests::{LINE, RED_BLOCK};
use crate::terminal::{Button, Config, Event, View};
use crate::vt::{Frame, Line, Screen, Size};

struct Rig {
    ui: Ui,
    terminal: Terminal,
}

impl Rig {
    fn new(view: View, stream: &str) -> Self {
        let terminal =
            Terminal::new(Size::STANDARD, Config { view: Some(view), ..Config::default() });
        let mut rig = Self { ui: Ui::new(0x1d), terminal };
        let mut input = stream.as_bytes();
        while !input.is_empty() {
            rig.terminal.feed(&mut input);
        }
        if rig.terminal.take_events().contains(&Event::CoverRequested) {
            rig.ui.show_page();
        }
        rig.ui.follow(&rig.terminal);
        rig
    }

    /// Keys are separated by spaces. Returns the reaction to the last.
    fn press(&mut self, keys: &str) -> Reaction {
        let strokes = keys.split(' ').map(|key| Keystroke::parse(key.as_bytes()).unwrap());
        strokes
            .map(|stroke| self.ui.key(stroke, &mut self.terminal))
            .collect::<Vec<_>>()
            .pop()
            .unwrap()
    }

    fn mouse(&mut self, action: MouseAction, at: (f32, f32)) {
        self.ui.mouse(
            Mouse { action, shift: false, at },
            PixelGrid::pixels(Screen::STANDARD_CELL, 80),
            &mut self.terminal,
        );
    }

    fn cover(&mut self) -> Option<Vec<Line>> {
        self.ui.overlay(&self.terminal, self.terminal.screen().size(), false).cover
    }

    fn cover_text(&mut self) -> String {
        self.cover()
            .unwrap()
            .iter()
            .map(|line| line.text(self.terminal.screen().symbols()))
            .collect()
    }

    fn frame(&mut self) -> Frame {
        self.cover().unwrap()[0].all_slices()[0].placement.frame().unwrap()
    }

    /// The numbers, from 1, of the pictures that are on the screen.
    fn shown(&mut self) -> Vec<usize> {
        let cover = self.cover().unwrap();
        let is_shown =
            |id| cover.iter().flat_map(Line::all_slices).any(|slice| slice.placement.picture == id);
        let numbered = self.terminal.pictures().listed().zip(1..);
        numbered.filter(|((id, _), _)| is_shown(*id)).map(|(_, number)| number).collect()
    }
}

fn three_pages() -> String {
    format!("\x1b\x0c{LINE}").repeat(3) + "\x18$ "
}

#[test]
fn the_escape_key_opens_the_menu_and_twice_sends_itself() {
    let mut rig = Rig::new(View::Inline, "text");
    assert_eq!(rig.press("a"), Reaction::Pass);
    rig.press("\x1d");
    assert!(rig.cover_text().starts_with("text") && rig.cover_text().contains("View the pictures"));
    assert_eq!(rig.press("\x1d"), Reaction::Send(vec![0x1d]));
    assert!(rig.cover().is_none());
}

#[test]
fn viewing_with_no_plot_says_so() {
    let mut rig = Rig::new(View::Inline, "");
    rig.press("\x1d v");
    let overlay = rig.ui.overlay(&rig.terminal, Size::STANDARD, false);
    assert!(
        overlay.cover.is_none()
            && overlay
                .notice
                .unwrap()
                .1
                .text(rig.terminal.screen().symbols())
                .contains("No picture")
    );
}

#[test]
fn the_viewer_zooms_pans_and_steps_through_pages() {
    let mut rig = Rig::new(View::Inline, &three_pages());
    rig.press("\x1d v + + \x1b[C p t");
    let zoom = rig.frame().zoom;
    assert_eq!((rig.shown(), zoom.factor(), zoom.centre), (vec![2], 2.0, Point::new(2248, 1560)));
    let (picture, _) = rig.terminal.pictures().listed().nth(1).unwrap();
    assert!(rig.cover_text().contains("page 2/3  200%  x 2248 y 1560  light"));
    assert_eq!(
        rig.press("f s"),
        Request::Save(Snapshot { picture, zoom, theme: Some(Theme::LIGHT), format: Format::Svg })
            .into()
    );
    rig.press("p p p 0 n n n n");
    assert_eq!((rig.shown(), rig.frame().zoom), (vec![3], Zoom::WHOLE_PAGE));
    rig.press("q");
    assert!(rig.cover().is_none());
}

#[test]
fn the_wheel_zooms_about_the_pointer_and_dragging_moves_the_page_with_it() {
    let mut rig = Rig::new(View::Inline, &three_pages());
    rig.press("\x1d v");
    let under = |rig: &mut Rig, at| {
        let grid = PixelGrid::pixels(Screen::STANDARD_CELL, 80);
        crosshair::position_in(grid.page_viewport(rig.frame(), &Default::default()), grid, at)
    };
    let is_near =
        |a: (f32, f32), b: (f32, f32)| (a.0 - b.0).abs() < 12.0 && (a.1 - b.1).abs() < 12.0;
    let point = under(&mut rig, (30.0, 8.0));
    (0..4).for_each(|_| rig.mouse(MouseAction::WheelUp, (30.0, 8.0)));
    assert!(rig.frame().zoom.factor() == 4.0 && is_near(under(&mut rig, (30.0, 8.0)), point));
    rig.mouse(MouseAction::Press(Button::Left), (30.0, 8.0));
    rig.mouse(MouseAction::Drag, (50.0, 12.0));
    assert!(is_near(under(&mut rig, (50.0, 12.0)), point));
}

#[test]
fn a_full_view_opens_by_itself_shows_the_prompt_and_gives_way_to_typing() {
    let mut rig = Rig::new(View::Full, &three_pages());
    assert!(rig.cover_text().trim_start().starts_with("$ "));
    assert_eq!((rig.press("+"), rig.press("p")), (Reaction::Done, Reaction::Pass));
    rig.ui.key_passed(&rig.terminal);
    assert!(rig.cover().is_none());
}

#[test]
fn arrows_move_the_crosshair_finely_and_with_shift_coarsely() {
    let mut rig = Rig::new(View::Inline, "\x1b[?38h\x1b\x1a");
    rig.press("\x1b[C \x1b[C \x1b[1;2B");
    assert_eq!(rig.terminal.crosshair(), Some(Point::new(2048 + 8, 1560 - 80)));
    assert_eq!(rig.press("q"), Reaction::Done);
    assert_eq!(rig.terminal.take_replies(), b"q0\"+2");
}

#[test]
fn control_c_cancels_the_crosshair_without_a_report() {
    let mut rig = Rig::new(View::Inline, "\x1b[?38h\x1b\x1a");
    assert_eq!((rig.press("\x03"), rig.terminal.crosshair()), (Reaction::Done, None));
    assert_eq!(rig.terminal.take_replies(), b"");
}

#[test]
fn the_mouse_aims_at_an_inline_page_and_a_click_beside_it_sends_nothing() {
    let mut rig = Rig::new(View::Inline, "a\r\n\x1b[?38h\x1b\x1a");
    rig.mouse(MouseAction::Hover, (12.0, 5.5));
    let at = rig.terminal.crosshair().unwrap();
    assert!(at.x.abs_diff(1024) < 50 && at.y.abs_diff(2340) < 50, "{at:?}");
    rig.mouse(MouseAction::Press(Button::Left), (70.0, 5.5));
    assert_eq!(rig.terminal.crosshair(), Some(at));
    rig.mouse(MouseAction::Press(Button::Left), (12.0, 5.5));
    assert_eq!(rig.terminal.take_replies()[0], 0xec);
}

#[test]
fn overlays_fit_the_smallest_screen() {
    for (cols, rows) in [(1, 1), (3, 2), (30, 4)] {
        let mut rig = Rig::new(View::Full, &three_pages());
        rig.terminal.resize(
            Size::new(cols, rows),
            Screen::STANDARD_CELL,
            crate::vt::Overflow::HostKeeps,
        );
        for keys in ["\x1d", "v \t", "\x1b[A \x1b[6~"] {
            rig.press(keys);
            let cover = rig.cover().unwrap();
            assert!(cover.len() == rows && cover.iter().all(|line| line.cells().len() <= cols));
        }
    }
}

#[test]
fn the_viewer_steps_through_plots_and_images_in_the_order_they_came() {
    let mut rig = Rig::new(View::Inline, &format!("{RED_BLOCK}\r\n{LINE}\x18{RED_BLOCK}"));
    rig.press("\x1d v +");
    assert!(rig.cover_text().contains("page 3/3  141%  20x30"));
    rig.press("p");
    assert!(rig.cover_text().contains("page 2/3  100%  x 2048"));
    rig.press("p p");
    assert_eq!(rig.shown(), [1]);
}

#[test]
fn the_overview_turns_by_screenfuls_and_opens_what_is_chosen() {
    let mut rig = Rig::new(View::Inline, &format!("{RED_BLOCK}\r\n").repeat(14));
    rig.press("\x1d v \t");
    assert_eq!(rig.shown(), [13, 14]);
    rig.press("\x1b[A");
    assert_eq!(rig.shown(), Vec::from_iter(1..=12));
    rig.press("\r");
    assert_eq!(rig.shown(), [10]);
    rig.press("g");
    rig.mouse(MouseAction::Press(Button::Left), (45.0, 9.0));
    assert_eq!(rig.shown(), [7]);
}
