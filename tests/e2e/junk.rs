//! Binary files printed in a live session.

use crate::support::host::Host;
use crate::support::profile::Profile;
use crate::support::samples::{flag, noise};

#[test]
fn printing_a_binary_types_nothing_and_sends_no_picture() {
    let program = std::fs::read("/bin/sh").unwrap();
    for junk in [program, [flag().to_png(), noise(200_000)].concat(), noise(1 << 20)] {
        let mut host = Host::new(Profile::KITTY);
        host.listen_after("", [&junk[..], b"\0\r\n\x1b[1m"].concat());
        assert_eq!(host.heard(), "");
        assert_eq!(host.display.largest_picture(), 0);
        assert!(host.display.lines().contains(&"listening".to_owned()));
    }
}

#[test]
fn a_status_request_cannot_press_enter_unless_the_user_has_allowed_that() {
    for (options, ending) in [("", ""), ("--set tek.terminator=cr", "\r")] {
        let mut host = Host::new(Profile::KITTY);
        let heard = host.listen_after(options, "\x1d)l/T\x1f\x1b\x05\x18").heard();
        assert_eq!(heard, format!("$/4),{ending}"));
    }
}
