//! What is typed back to the child without a key. `docs/limits.md` lists the same forms.

use std::sync::LazyLock;

use regex::bytes::Regex;

use super::*;

const KITTY_OUTCOMES: &str = "OK|EINVAL:invalid (keys|base64|zlib)|EBADPNG:invalid PNG|ENODATA:too little data|\
    EFBIG:(too much data|image too large)|ENOSPC:too many frames|ENOENT:no such (image|frame)|\
    ENOPARENT:no such parent|EBADF:not allowed";

static LISTED_FORMS: LazyLock<Regex> = LazyLock::new(|| {
    let (csi, dcs, osc) = (r"(\x1b\[|\x9b)", r"(\x1bP|\x90)", r"(\x1b\]|\x9d)");
    let st = r"(\x1b\\|\x9c)";
    let cursor_state = r"\d+;\d+;\d;[@-_];[@A];[@-O];\d;\d;[@-O];(%?[0-9<=>A-Z`]| @){4}";
    let strings = [
        r"!\|00000000",
        r">\|tekwrap\([0-9.]+,kitty-graphics,parcels\)",
        r"\d+!~[0-9A-F]{4}",
        r"[01]\+r[0-9A-F]*(=[0-9A-F]+)?",
        r#"0\$r|1\$r[0-9;:]+(m|r|s|t|\*\||\$\||"p|"q| q|\*x|\$\}|\$~)"#,
        &format!(r"1\$u{cursor_state}|1\$s[01]+,[0-9/]+,[0-9/]*,{cursor_state}"),
        r"2\$[us][0-9;/]*",
        r"[01]!u(A|%5)",
    ];
    let forms = [
        &format!(r#"{csi}[?>]?[0-9; ]*([cmnRStux\]]|\$y|\*\{{|["&]w)"#),
        &format!("{dcs}({}){st}", strings.join("|")),
        &format!(r"{osc}[0-9;]+rgb:[0-9a-f/]{{14}}(\x07|{st})"),
        &format!(r"{osc}1337;ReportCellSize=[0-9.;]+{st}"),
        &format!(r"(\x1b_|\x9f)G([iIpr]=\d+,?)+;({KITTY_OUTCOMES}){st}"),
        r"\x1b/Z|\x1bY[ -~]{2}",
        r"[ $]?[ -?]{4}",
        r#"(\x1b\[240~)?\[-?\d+,-?\d+\]|"\d+,\d+"|@=[A-Z]@;|A''"#,
    ];
    Regex::new(&format!("(?-u)^({})*$", forms.join("|"))).unwrap()
});

fn any_question() -> impl Strategy<Value = Vec<u8>> {
    const STRINGS: &str =
        "\x1bP(\\$q|\\+q|1\\$t|2\\$p|\\|)([ -~]{0,12}|m|r|\"p|544E|[0-9A-F]{8})\x1b\\\\";
    let questions = prop_oneof![
        "\x1b\\[[?>=]?([0-9]{1,3}(;[0-9]{1,2}){0,5})?([cnqtuxSm]|\\$[puw]|\\*y|&u|\"v)",
        "\x1b\\[[12]\\$[uw]|\x1b\\[2[01]t|\x1b\\[6n|\x1bZ|\x05",
        STRINGS,
        "\x1bP1p@:A[ -~]{0,9}@;L\\(A'[a-z]{3}'\\)(R\\((P|P\\(I\\)|I1|L|E|M\\([ -~]\\))\\)){1,3}\x1b\\\\",
        "\x1b\\](4;[0-9]{1,3}|1[0-9]|52;c|[0-2]|22|1337);(\\?|[ -~]{0,12})(\x07|\x1b\\\\)",
        "\x1b_G[ -~]{0,12}\x1b\\\\|\x1b\\]1337;ReportCellSize\x07",
        "\x1b_Ga=[qTpfc],[iI]=[0-9]{1,9}(,[tf]=(f|t|s|24|100)|,[svp]=[0-9]{1,5}|,o=z){0,4};[ -~]{0,12}\x1b\\\\",
        "\x1d[ -~]{0,8}\x1f?(\x1b\x1a)?\x1b\x05",
        "\x1d\x19\x1d\x1br(qr|gm|rd)\\[[0-9]\\]",
    ];
    questions.prop_map(String::into_bytes)
}

fn wrapped() -> Terminal {
    Terminal::new(Size::new(12, 6), Config { wraps_command: true, ..Config::default() })
}

#[test]
fn a_status_report_ends_in_cr_only_where_no_local_shell_can_get_it() {
    let question = b"junk\x1d\x1fjunk\x1b\x05";
    let ends_in_cr = |config| {
        let report = replies_to(&mut Terminal::new(Size::STANDARD, config), question);
        assert!(report.starts_with(b"$"));
        report.ends_with(b"\r")
    };
    let command = Config { wraps_command: true, ..Config::default() };
    assert!(!ends_in_cr(command.clone()));
    assert!(ends_in_cr(Config::default()));
    assert!(ends_in_cr(Config { terminator: Terminator::Cr, ..command.clone() }));
    for emulation in [Emulation::Kermit, Emulation::Tek4010, Emulation::Tek4014] {
        assert!(ends_in_cr(Config { emulation, ..command.clone() }));
    }
}

#[test]
fn the_listed_forms_leave_out_enter_and_the_childs_own_words() {
    for typed in ["$ <75\r", "\x1b[0n\n", "\x1b]lrm -r\x1b\\", "\x1bP1$rls\x1b\\", "ls"] {
        assert!(!LISTED_FORMS.is_match(typed.as_bytes()), "{typed:?}");
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn whatever_the_child_sends_only_the_listed_forms_are_typed_back(
        steps in prop::collection::vec((any_stream(), prop::collection::vec(any_question(), 1..8)), 1..4),
    ) {
        let mut terminal = wrapped();
        for (stream, questions) in steps {
            let replies = replies_to(&mut terminal, &[stream, questions.concat()].concat());
            prop_assert!(LISTED_FORMS.is_match(&replies), "{}", replies.escape_ascii());
            terminal.stream_paused(Pause::Long);
        }
    }
}
