use std::{fs, io};

use proptest::collection::vec;
use proptest::prelude::*;
use serde_json::Value;

use super::*;

const SIZE: ScreenSize = ScreenSize { cols: 80, rows: 24 };

fn output(millis: u64, bytes: &[u8]) -> Event {
    Event { time: Duration::from_millis(millis), change: Change::Output(bytes.to_vec()) }
}

fn resize(millis: u64, cols: u16, rows: u16) -> Event {
    Event { time: Duration::from_millis(millis), change: Change::Resize(ScreenSize { cols, rows }) }
}

fn settings() -> RecordedSettings {
    [("emulate".to_owned(), "h19".to_owned())].into()
}

fn record(events: &[Event]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("session.cast");
    let mut recorder = Recorder::create(&path, SIZE, "h19", settings()).unwrap();
    for event in events {
        match &event.change {
            Change::Output(bytes) => recorder.output(event.time, bytes).unwrap(),
            Change::Resize(size) => recorder.resize(event.time, *size).unwrap(),
        }
    }
    fs::read(path).unwrap()
}

fn read(file: impl AsRef<[u8]>) -> Recording {
    Recording::read(file.as_ref()).unwrap().unwrap()
}

proptest! {
    #[test]
    fn any_bytes_come_back_as_they_were(reads in vec(vec(any::<u8>(), 1..12), 0..12)) {
        let events: Vec<_> = reads.iter().zip(0..).map(|(read, n)| output(n * 7, read)).collect();
        prop_assert_eq!(read(record(&events)), Recording { size: Some(SIZE), settings: settings(), events });
    }
}

#[test]
fn other_players_get_whole_characters_however_the_reads_fell() {
    let events: Vec<_> = "é漢😀".bytes().chain(*b"\xe9!").map(|byte| output(0, &[byte])).collect();
    let file = String::from_utf8(record(&events)).unwrap();
    let lines = file.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let texts =
        lines.filter(|line| line[1] == "o").map(|line| line[2].as_str().unwrap().to_owned());
    assert_eq!(texts.collect::<String>(), "é漢😀é!");
}

#[test]
fn a_file_cut_anywhere_after_its_header_is_read_up_to_the_cut() {
    let events = [output(1, b"one"), resize(2, 100, 30), output(3, b"\x9b1m"), output(4, b"two")];
    let file = record(&events);
    let mut count = 0;
    for cut in file.iter().position(|&byte| byte == b'\n').unwrap()..=file.len() {
        let survivors = read(&file[..cut]).events;
        assert!(events.starts_with(&survivors) && survivors.len() >= count, "cut at {cut}");
        count = survivors.len();
    }
    assert_eq!(count, events.len());
}

#[test]
fn an_existing_file_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "precious").unwrap();
    let error = Recorder::create(file.path(), SIZE, "h19", settings()).err().unwrap();
    assert_eq!(error.kind(), io::ErrorKind::AlreadyExists);
    assert_eq!(fs::read(&file).unwrap(), b"precious");
}

#[test]
fn version_3_adds_up_the_intervals_of_events_of_every_kind() {
    let recording = read(
        r#"{"version": 3, "term": {"cols": 80, "rows": 24}}
        # a comment
        [0.5, "o", "a"]
        [1, "i", "typed"]
        [0.25, "r", "90x30"]
        [0.25, "o", "b"]
        [0, "x", "0"]"#,
    );
    let events = vec![output(500, b"a"), resize(1750, 90, 30), output(2000, b"b")];
    assert_eq!(recording, Recording { size: Some(SIZE), events, ..Recording::default() });
}

#[test]
fn what_cannot_be_read_is_named() {
    let error = |version: &str, events: &str| {
        let file = format!("{{\"width\": 80, \"height\": 24, \"version\": {version}}}\n{events}");
        Recording::read(file.as_bytes()).unwrap_err()
    };
    assert_eq!(error("1", ""), ReadError::Version(1));
    assert_eq!(error("2, \"tekwrap\": 2", ""), ReadError::ExtensionVersion(2));
    assert_eq!(error("2", "[0, \"o\n[1, \"o\", \"a\"]"), ReadError::Damaged(2));
}

#[test]
fn lines_may_end_in_any_way() {
    let events = vec![output(1, b"one\r\n"), output(2, b"two")];
    let file = String::from_utf8(record(&events)).unwrap();
    for end in ["\r", "\r\n", "\r\r\n"] {
        assert_eq!(read(file.replace('\n', end)).events, events);
        let damaged = file.replace("one", "\"").replace('\n', end);
        assert_eq!(Recording::read(damaged.as_bytes()), Err(ReadError::Damaged(2)));
    }
}

#[test]
fn another_encoding_is_named_even_in_the_last_line_but_a_cut_character_is_not() {
    let file = |end: &[u8]| [&record(&[output(0, b"a")]), &b"[1, \"o\", \"caf"[..], end].concat();
    assert_eq!(Recording::read(&file(b"\xe9\"]\n")), Err(ReadError::NotUtf8(3)));
    assert_eq!(read(file(b"\xc3")).events, [output(0, b"a")]);
}

#[test]
fn pauses_are_cut_to_the_idle_time_limit() {
    for (version, stamps) in [(2, [1, 61, 62]), (3, [1, 60, 1])] {
        let header = format!(
            r#"{{"version": {version}, "width": 80, "height": 24, "idle_time_limit": 2.5}}"#
        );
        let events = stamps.map(|stamp| format!("\n[{stamp}, \"o\", \"a\"]")).concat();
        assert_eq!(
            read(header + &events).events,
            [1000, 3500, 4500].map(|time| output(time, b"a"))
        );
    }
}

#[test]
fn time_markers_count_tenths_of_a_second_from_the_start() {
    let events = vec![output(0, b"a"), output(300, b"\x1b[1;31mb"), output(2500, b"c")];
    assert_eq!(
        read("a\x1b[1;3V\x1b[1;31mb\x1b[1;25Vc"),
        Recording { events, ..Recording::default() }
    );
}

#[test]
fn other_files_are_no_recordings() {
    for file in ["", "12", "{\"version\": 2}", "[1]", "\x1b[1;31mred"] {
        assert_eq!(Recording::read(file.as_bytes()), Ok(None));
    }
}

#[test]
#[ignore = "needs asciinema"]
fn asciinema_plays_what_we_record() {
    let events = [output(0, b"caf\xc3"), resize(1, 90, 30), output(2, b"\xa9 \xe9 \x1b[1mend")];
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, record(&events)).unwrap();
    let home = tempfile::tempdir().unwrap();
    let played = std::process::Command::new("asciinema")
        .env("ASCIINEMA_CONFIG_HOME", home.path())
        .env("LC_ALL", "C.UTF-8")
        .arg("play")
        .arg(file.path())
        .output()
        .unwrap();
    assert!(played.status.success(), "{played:?}");
    assert_eq!(String::from_utf8_lossy(&played.stdout), "café é \x1b[1mend");
}
