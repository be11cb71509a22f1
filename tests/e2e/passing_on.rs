//! Links, copies, marks and notifications reach the host, at the cells that they belong to.

use crate::support::ensure;
use crate::support::host::{Display, Host, WAIT_FOR_KEY};
use crate::support::profile::Profile;

const URL: &str = "file:///plot.png";

fn after(output: &str) -> Host {
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("", output).heard();
    host
}

/// The characters whose cells link to [`URL`].
fn linked_text(display: &Display) -> String {
    let links = display.extensions.links.iter().filter(|(_, url)| *url == URL);
    links.map(|(&place, _)| display.cell(place).char()).collect()
}

#[test]
fn a_link_covers_just_its_text_also_after_a_repaint() {
    let mut host = Host::new(Profile::KITTY);
    let line = format!(r"see \033]8;id=1;{URL}\007the plot\033]8;;\007 here");
    let shift_right = r"\r\033[3@";
    host.wrap_raw("", &format!("printf '{line}'; {WAIT_FOR_KEY}; printf '{shift_right}'"));
    host.wait_for("see the plot here");
    assert_eq!(linked_text(&host.display), "the plot");
    host.send(" ").finish();
    assert_eq!(host.display.lines()[1], "   see the plot here");
    assert_eq!(linked_text(&host.display), "the plot");
}

#[test]
fn a_link_that_is_left_open_ends_with_tekwrap() {
    let host = after(&format!("\x1b]8;;{URL}\x07"));
    assert_eq!(linked_text(&host.display), "listening");
    assert_eq!(host.display.extensions.open_link, None);
}

#[test]
fn a_copy_arrives_once_whatever_its_selector_terminator_and_size() {
    for text in ["aGk=".to_owned(), "YWJj".repeat(35_000)] {
        for (selector, end) in [("c", "\x07"), ("c", "\x1b\\"), ("", "\x07"), ("", "\x1b\\")] {
            let body = format!("52;{selector};{text}");
            let host = after(&format!("\x1b]{body}{end}"));
            let bodies = host.display.extensions.announcements.iter().map(|(body, _)| body);
            assert!(bodies.eq([&body]), "{selector:?}, {end:?} and {} bytes", text.len());
        }
    }
}

#[test]
fn the_folder_and_notifications_arrive_in_order() {
    let bodies = ["7;file:///data", "9;done", "777;notify;plot;done", "99;;done"];
    let host = after(&bodies.map(|body| format!("\x1b]{body}\x1b\\")).concat());
    let announcements = &host.display.extensions.announcements;
    assert_eq!(Vec::from_iter(announcements.iter().map(|(body, _)| body)), bodies);
}

#[test]
fn prompt_marks_arrive_at_their_cells_even_if_those_scroll_off_at_once() {
    let command = "\x1b]133;A\x07$ \x1b]133;B\x07ls\r\n\x1b]133;C\x07file\r\n";
    let mut host = Host::new(Profile::KITTY);
    host.listen_after("", command.repeat(30));
    let marks = (1..60)
        .step_by(2)
        .flat_map(|line| [("133;A", (0, line)), ("133;B", (2, line)), ("133;C", (0, line + 1))]);
    let marks: Vec<_> = marks.map(|(body, place)| (body.to_owned(), place)).collect();
    host.wait_until(|display| {
        let found = &display.extensions.announcements;
        ensure(*found == marks, format!("the marks are {found:?}"))
    });
}
