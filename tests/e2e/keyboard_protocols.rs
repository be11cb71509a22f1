//! The kitty keyboard protocol and modifyOtherKeys, which the host speaks for the child.

use crate::support::ensure;
use crate::support::host::Host;
use crate::support::profile::Profile;

const KITTY_KEYBOARD: Profile = Profile::answering(&[
    ("\x1b[c", "\x1b[?62;c"),
    ("\x1b[>0q", "\x1bP>|kitty(0.26.5)\x1b\\"),
    ("\x1b[?u", "\x1b[?0u"),
]);

/// A host that has taken on `flags` for its two screens and `level`, after the child's `output`.
#[track_caller]
fn mirroring(options: &str, output: &str, flags: [&[u8]; 2], level: u8) -> Host {
    let mut host = Host::new(KITTY_KEYBOARD);
    host.listen_after(options, output).wait_until(|display| {
        let found = (&display.extensions.keyboard_flags, display.extensions.modify_other_keys);
        ensure(*found.0 == flags && found.1 == level, format!("the host has {found:?}"))
    });
    host
}

#[test]
fn kittys_flags_are_mirrored_and_taken_off_at_exit() {
    let cases: [(_, [&[u8]; 2]); 3] = [
        ("\x1b[>1u", [&[1], &[]]),
        ("\x1b[>1u\x1b[>3u\x1b[>7u\x1b[<u", [&[3], &[]]),
        ("\x1b[?1049h\x1b[>5u", [&[], &[5]]),
    ];
    for (output, flags) in cases {
        let mut host = mirroring("", output, flags, 0);
        assert_eq!(host.send("\x1b[13;2u").heard(), "\x1b[13;2u");
        assert_eq!(host.display.extensions.keyboard_flags, [[], []]);
    }
}

#[test]
fn modify_other_keys_is_mirrored_and_turned_off_at_exit() {
    let mut host = mirroring("", "\x1b[>4;2m", [&[], &[]], 2);
    assert_eq!(host.send("\x1b[27;2;13~").heard(), "\x1b[27;2;13~");
    assert_eq!(host.display.extensions.modify_other_keys, 0);
}

#[test]
fn the_child_is_offered_kittys_protocol_only_if_the_host_has_it() {
    for (profile, answer) in [(KITTY_KEYBOARD, "\x1b[?0u"), (Profile::XTERM_SIXEL, "")] {
        assert_eq!(Host::new(profile).listen_after("", "\x1b[?u").heard(), answer);
    }
}

#[test]
fn the_menu_works_under_each_protocol() {
    let cases = [
        (mirroring("", "\x1b[>1u", [&[1], &[]], 0), "\x1b[93;5u", "x"),
        // With Num Lock on, and with the modifier and the releases reported too.
        (
            mirroring("", "\x1b[>11u", [&[11], &[]], 0),
            "\x1b[57442;133u\x1b[93;133u\x1b[93;133:3u\x1b[57442;129:3u",
            "\x1b[120;129u",
        ),
        (mirroring("", "\x1b[>4;2m", [&[], &[]], 2), "\x1b[27;5;93~", "x"),
    ];
    for (mut host, menu_key, exit_key) in cases {
        assert_eq!(host.send(menu_key).wait_for("Exit").send(exit_key).finish(), 0);
    }
}

#[test]
fn the_application_keypad_is_reached_through_kittys_protocol() {
    let mut host = mirroring("--emulate vt420", "\x1b=", [&[29], &[]], 0);
    let (keypad_7, keypad_enter, shift_a) = ("\x1b[57406;129;55u", "\x1b[57414u", "\x1b[97;2;65u");
    assert_eq!(host.send([keypad_7, keypad_enter, shift_a].concat()).heard(), "\x1bOw\x1bOMA");
    assert_eq!(host.display.extensions.keyboard_flags, [[], []]);
}

#[test]
fn control_keys_and_composed_text_survive_kittys_protocol_in_a_dec_emulation() {
    let keys = [
        ("45:95;6", "\x1f"),
        ("54:94;6", "\x1e"),
        ("50:64;6", "\0"),
        ("50;5", "\0"),
        ("47;5", "\x1f"),
        ("127;5", "\x08"),
        ("1089::99;5", "\x03"),
        ("49;5", "1"),
        ("0;;26085:26412:35486", "日本語"),
    ];
    let mut host = mirroring("--emulate vt420", "\x1b=", [&[29], &[]], 0);
    let sent = keys.map(|(key, _)| format!("\x1b[{key}u")).concat();
    assert_eq!(host.send(sent).heard(), keys.map(|(_, meant)| meant).concat());
}
