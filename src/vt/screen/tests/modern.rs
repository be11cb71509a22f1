//! What today's programs send.

use super::*;
use crate::vt::WidthRules;

fn announced(text: &str) -> Vec<String> {
    let body = |output| {
        if let Output::Effect(Effect::Announce(number, body)) = output {
            format!("{number};{body}")
        } else {
            panic!()
        }
    };
    screen(text).take_outputs().into_iter().map(body).collect()
}

#[test]
fn the_clipboard_can_be_written_but_not_read() {
    assert_eq!(
        announced("\x1b]52;c;aGk=\x07\x1b]52;;aGk=\x1b\\\x1b]52;c;?\x07\x1b]52;c;a b\x07"),
        ["52;c;aGk=", "52;;aGk="]
    );
}

#[test]
fn notifications_pass_but_not_the_commands_that_share_their_numbers() {
    let passed = ["7;file:///tmp", "9;done", "9;4;1;50", "777;notify;a;b", "99;i=1:d=0;hi"];
    let dropped = ["9;7;calc", "777;other", "99;a=report;hi", "99;p=?;", "50;?"];
    assert_eq!(
        announced(
            &[&passed[..], &dropped]
                .concat()
                .iter()
                .map(|body| format!("\x1b]{body}\x07"))
                .collect::<String>()
        ),
        passed
    );
}

#[test]
fn colours_are_the_hosts_until_the_child_sets_them() {
    assert_eq!(answer("\x1b]11;?\x07"), "␛]11;rgb:0000/0000/0000\x07");
    let text = "\x1b]4;1;#102030;2;rgb:f/0/8\x07\x1b]104;2\x07\x1b]4;1;?;2;?\x1b\\";
    assert_eq!(answer(text), "␛]4;1;rgb:1010/2020/3030␛\\␛]4;2;rgb:0000/cdcd/0000␛\\");
    assert_eq!(
        screen("\x1b]10;#000;#fff\x07").changed_colors().map(|theme| theme.paper),
        Some(Rgb::WHITE)
    );
    assert_eq!(model(Model::Vt420, "\x1b]11;#fff\x07").colors_for_host(), None);
}

#[test]
fn each_screen_has_its_own_stack_of_keyboard_flags() {
    let flags = |text| screen(text).keyboard_flags();
    assert_eq!(
        [
            flags("\x1b[>1u\x1b[>5u\x1b[<u"),
            flags("\x1b[>1u\x1b[=6;2u"),
            flags("\x1b[>1u\x1b[?1049h")
        ],
        [1, 7, 0]
    );
}

#[test]
fn the_kitty_keyboard_is_claimed_only_if_the_host_has_it() {
    assert_eq!(answer("\x1b[?u"), "");
    let mut screen = screen("");
    screen.set_host_traits(HostTraits { has_kitty_keyboard: true, ..HostTraits::default() });
    feed(&mut screen, "\x1b[>3u\x1b[?u");
    assert_eq!(replies(screen), "␛[?3u");
}

#[test]
fn emoji_are_as_wide_as_the_host_makes_them() {
    let widths = |width_rules| {
        ["❤\u{fe0f}", "👩\u{200d}🔬", "👍🏽", "🇳🇱", "a\u{200b}"].map(|text| {
            let mut screen = screen("");
            screen.set_host_traits(HostTraits { width_rules, ..HostTraits::default() });
            feed(&mut screen, text);
            screen.cursor().col.0
        })
    };
    assert_eq!(widths(WidthRules::Characters), [1, 4, 4, 2, 1]);
    assert_eq!(widths(WidthRules::Selectors), [2, 4, 2, 2, 1]);
    assert_eq!(widths(WidthRules::Clusters), [2, 2, 2, 2, 1]);
}

#[test]
fn a_capability_is_answered_from_the_table_and_an_unknown_name_is_not_echoed() {
    assert_eq!(answer("\x1bP+q436f;6c73\x1b\\"), "␛P1+r436F=323536␛\\␛P0+r␛\\");
}

#[test]
fn modes_can_be_saved_and_restored() {
    assert!(screen("\x1b[?2004h\x1b[?2004s\x1b[?2004l\x1b[?2004r").is_set(Mode::BracketedPaste));
}
