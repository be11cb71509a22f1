//! The bodies of the fuzz targets. The inputs in `tests/findings` go through them as tests.

use super::{Rig, image_streams};
use crate::kermit;
use std::time::Duration;

use super::invariants::{check_frame, check_screen};
use crate::export::{Format, Sheet};
use crate::host::{
    Capabilities, Dimensions, Graphics, Input, InputDecoder, Keystroke, Mouse, Narrowing, Overlay,
    Preferences, Probe, Transport, translate_key,
};
use crate::line::telnet::{Protocol, Role};
use crate::picture::{PixelSize, Theme, Viewport};
use crate::scene::PixelGrid;
use crate::settings::Settings;
use crate::source::{Replay, Source};
use crate::terminal::{Config, Emulation, Pause};
use crate::ui::Ui;
use crate::vt::{Overflow, Setup, Size};

/// Small, so that pictures cost little.
const CELL: PixelSize = PixelSize::new(2, 3);
/// Ends a piece of the stream. The byte after it says what the user does next.
const PAUSE: u8 = 0xfe;
const HOSTS: [(Graphics, Transport); 10] = [
    (Graphics::Braille, Transport::Direct),
    (Graphics::Blocks, Transport::Direct),
    (Graphics::Sextants, Transport::Direct),
    (Graphics::Ascii, Transport::Direct),
    (Graphics::Sixel, Transport::Direct),
    (Graphics::Sixel, Transport::OverTmux),
    (Graphics::Iterm2, Transport::Direct),
    (Graphics::Kitty, Transport::Direct),
    (Graphics::Kitty, Transport::Placeholders),
    (Graphics::Sixel, Transport::InTmux),
];

/// From the child's bytes to the host's. The first byte chooses the host and the settings.
pub fn terminal(emulation: &str, data: &[u8]) {
    let Some((&choice, stream)) = data.split_first() else { return };
    let setup = Setup {
        has_printer: choice & 8 != 0,
        history: usize::from(choice & 16),
        ..Setup::default()
    };
    let emulation = Emulation::named(emulation).expect("the name of an emulation");
    let mut rig =
        small_rig(Size::new(20, 8), Config { emulation, setup, ..Config::default() }, choice);
    for (index, mut piece) in stream.split(|&byte| byte == PAUSE).enumerate() {
        if index > 0
            && let Some(&deed) = piece.split_off_first()
        {
            act(&mut rig, deed);
        }
        rig.show(piece, check_frame);
        check_screen(rig.terminal.screen());
    }
    rig.terminal.close();
    check_frame(&rig.paint(&Overlay::default()));
    check_frame(&rig.painter.restore());
    if choice & 32 != 0 {
        let viewport = Viewport::fit(PixelSize::new(40, 30), 1.0);
        let page = rig.terminal.pages().current();
        let sheet = Sheet::Page { page, viewport, theme: Theme::LIGHT };
        Format::ALL[usize::from(choice >> 6)].encode(&sheet);
    }
}

/// Like [`terminal`], with the commands that [`image_streams::kitty`] makes of the bytes.
pub fn kitty(data: &[u8]) {
    with_images(data, image_streams::kitty);
}

pub fn iterm2(data: &[u8]) {
    with_images(data, image_streams::iterm2);
}

pub fn parcel(data: &[u8]) {
    with_images(data, image_streams::parcel);
}

/// The inside of a ReGIS string. The first byte also chooses the emulation.
pub fn regis(data: &[u8]) {
    if let Some((&choice, rest)) = data.split_first() {
        terminal(
            if choice & 4 == 0 { "vt320" } else { "vt340" },
            &[&[choice][..], b"\x1bP1p", rest].concat(),
        );
    }
}

fn with_images(data: &[u8], stream_of: fn(&[u8]) -> Vec<u8>) {
    if let Some((&choice, rest)) = data.split_first() {
        terminal("vt320", &[vec![choice], stream_of(rest)].concat());
    }
}

fn small_rig(size: Size, config: Config, choice: u8) -> Rig {
    let (graphics, transport) = HOSTS[usize::from(choice) % HOSTS.len()];
    Rig::new(
        size,
        config,
        Capabilities { transport, cell: CELL, ..Capabilities::unknown(graphics) },
    )
}

fn small_size(choice: u8) -> Size {
    Size::new(
        [1, 2, 3, 7, 20, 33, 50, 81][usize::from(choice & 7)],
        [1, 2, 5, 12][usize::from(choice >> 3 & 3)],
    )
}

fn act(rig: &mut Rig, deed: u8) {
    let terminal = &mut rig.terminal;
    match deed {
        0..32 => resize(rig, small_size(deed), Narrowing::Unknown),
        64..96 => resize(rig, small_size(deed), Narrowing::Cuts),
        96..128 => resize(rig, small_size(deed), Narrowing::Rewraps),
        32 => terminal.key_typed(b"x", None),
        33 => terminal.key_typed(b"\r", Some(Pause::Long)),
        34 => terminal.stream_paused(Pause::Prompt),
        35 => terminal.toggle_tek_mode(),
        36 => terminal.erase_page(),
        37 => terminal.reset(),
        38 | 39 => terminal.screen_mut().show_mode_line(deed == 39),
        40 => terminal.echo(b"x\r"),
        41 => _ = terminal.animate(Duration::from_millis(70), |_| None),
        _ => {}
    }
}

/// The steps of a session whose host then says that its cursor is in the last row.
fn resize(rig: &mut Rig, size: Size, narrowing: Narrowing) {
    rig.painter.window_changed();
    rig.painter.set_capabilities(Capabilities {
        cols: size.cols,
        narrowing,
        ..rig.painter.capabilities()
    });
    check_frame(&rig.paint(&Overlay::default()));
    rig.terminal.resize(size, CELL, Overflow::Scrolls);
    if !rig.painter.is_on_alternate_screen() {
        rig.painter.take_back_spill(rig.terminal.screen(), size, size.last_row());
    }
    rig.painter.adopt(rig.terminal.screen(), size, None);
}

/// The host's bytes, through the probe and the interface to the child. The first two bytes choose
/// the host and how its input is split.
pub fn host_input(data: &[u8]) {
    let [choice, split, bytes @ ..] = data else { return };
    let emulation = Emulation::NAMED[usize::from(split >> 4) % Emulation::NAMED.len()].1;
    let size = small_size(choice >> 3);
    let mut rig = small_rig(size, Config { emulation, ..Config::default() }, *choice);
    let (mut decoder, mut probe, mut ui) =
        (InputDecoder::default(), Probe::default(), Ui::new(0x1d));
    rig.show(b"text\x1b\x0c\x1d ` @7z?_\x1fx\x1b\x1a", check_frame);
    probe.first_round();
    let mut passed = Vec::new();
    for piece in bytes.chunks(1 + usize::from(split & 15)) {
        for input in decoder.feed(piece, probe.is_open()) {
            passed.extend_from_slice(input.bytes());
            obey(&input, &mut probe, &mut ui, &mut rig);
        }
    }
    decoder.flush().iter().for_each(|input| passed.extend_from_slice(input.bytes()));
    let mut typed = bytes.iter();
    assert!(passed.iter().all(|byte| typed.any(|typed| typed == byte)), "a key was invented");

    let overlay = ui.overlay(&rig.terminal, size, false);
    check_frame(&rig.paint(&overlay));
    let window = Dimensions { size, pixels: PixelSize::default() };
    probe.second_round(true);
    probe.facts().diagnose(Preferences::default(), window);
    let capabilities = probe.facts().capabilities(Preferences::default(), window, None);
    assert!(
        (1..=1 << 18).contains(&capabilities.cell.area())
            && capabilities.sixel_limits.registers > 1
    );
}

fn obey(input: &Input, probe: &mut Probe, ui: &mut Ui, rig: &mut Rig) {
    let (size, terminal) = (rig.terminal.screen().room(), &mut rig.terminal);
    match input {
        Input::Reply(reply) => probe.note(reply),
        Input::Paste(bytes) => ui.paste(&String::from_utf8_lossy(bytes)),
        Input::Mouse(bytes) => {
            // The viewer knows where its page lies only once it has been drawn.
            ui.overlay(terminal, size, false);
            if let Some(mouse) = Mouse::parse(bytes, None) {
                ui.mouse(mouse, PixelGrid::pixels(CELL, size.cols), terminal);
            }
        }
        Input::Key(bytes) | Input::Text(bytes) | Input::Focus(bytes) => {
            let length = if matches!(input, Input::Text(_)) { 1 } else { bytes.len() };
            for key in bytes.chunks(length) {
                translate_key(key, terminal.screen());
                Keystroke::parse(key).map(|stroke| ui.key(stroke, terminal));
            }
        }
    }
}

/// In either role, how the bytes are split changes neither the data nor the answers.
pub fn telnet(data: &[u8]) {
    let Some((&choice, bytes)) = data.split_first() else { return };
    let [whole, split] = [usize::MAX, 1 + usize::from(choice >> 1)].map(|length| {
        let role =
            if choice & 1 == 0 { Role::Client { term: "vt320".into() } } else { Role::Server };
        let (mut protocol, mut received) = (Protocol::new(role), Vec::new());
        protocol.resize(choice.into(), 255);
        for mut piece in bytes.chunks(length).map(<[u8]>::to_vec) {
            let count = protocol.receive(&mut piece);
            received.extend_from_slice(&piece[..count]);
        }
        protocol.send(&received);
        (received, protocol.outgoing)
    });
    assert_eq!(whole, split);
}

/// Each line of the data is a packet's number, kind and data, which get a sound frame. One that
/// starts with a mark stays as it is.
pub fn kermit(data: &[u8]) {
    struct Names;
    impl kermit::Folder for Names {
        fn begin(&mut self) -> std::io::Result<()> {
            Ok(())
        }
        fn write(&mut self, _: &[u8]) -> std::io::Result<()> {
            Ok(())
        }
        fn discard(&mut self) {}
        fn keep(&mut self, name: &str) -> std::io::Result<String> {
            assert!(
                !name.is_empty()
                    && !name.starts_with('.')
                    && !name.contains(['/', '\\', '\0'])
                    && name.len() < 250
            );
            Ok(name.to_owned())
        }
    }
    let Some((&choice, lines)) = data.split_first() else { return };
    let options = kermit::Options {
        is_7_bit: choice & 1 != 0,
        packet_length: 20 << (choice >> 5),
        streams: choice & 2 != 0,
        is_text: choice & 4 != 0,
    };
    let mut party: Box<dyn kermit::Party> = match choice & 24 {
        0 => Box::new(kermit::Sender::new(
            options,
            "name".to_owned(),
            9,
            std::io::Cursor::new(data.to_vec()),
        )),
        _ => Box::new(kermit::Receiver::new(options, Names)),
    };
    for line in lines.split(|&byte| byte == b'\n') {
        party.go_on();
        match line {
            [] => party.time_out(),
            [number @ 2..=255, kind, data @ ..] => {
                party.feed(&mut &party.link().framed(*number, *kind, data)[..])
            }
            raw => party.feed(&mut &raw[..]),
        }
        kermit::last_opening(line);
    }
}

/// A recording, or any other file that `show`, `render` and `play` may be given.
pub fn file(data: &[u8]) {
    let mut settings = Settings::default();
    match Source::recognise("file", data.to_vec(), &mut settings) {
        Ok(source) => {
            assert!(source.events.is_sorted_by_key(|event| event.time));
            let mut replay = Replay::new(&source, &settings);
            replay.run(|_, _| {});
            check_screen(replay.terminal.screen());
        }
        Err(complaint) => {
            assert!(!complaint.to_string().contains(char::is_control), "{complaint:?}")
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::PathBuf;

    use proptest::prelude::*;

    use super::*;
    use crate::terminal::tests::{any_stream, seeded};

    /// `tests/findings` has a folder for each target that has found something.
    #[test]
    fn what_the_fuzzers_found_breaks_nothing() {
        let entries =
            |folder: PathBuf| folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
        for folder in entries(PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/findings")) {
            for path in entries(folder.clone()) {
                println!("{}", path.display());
                let data = std::fs::read(path).unwrap();
                match folder.file_name().unwrap().to_str().unwrap() {
                    "terminal" => {
                        Emulation::NAMED.iter().for_each(|(name, _)| terminal(name, &data))
                    }
                    "host_input" => host_input(&data),
                    "telnet" => telnet(&data),
                    "file" => file(&data),
                    "kitty" => kitty(&data),
                    "iterm2" => iterm2(&data),
                    "parcel" => parcel(&data),
                    "kermit" => kermit(&data),
                    "regis" => regis(&data),
                    other => panic!("there is no target {other}"),
                }
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(600))]

        #[test]
        fn any_stream_leaves_a_sound_screen_and_sends_only_what_is_meant(
            (name, _) in prop::sample::select(Emulation::NAMED),
            choice: u8,
            steps in prop::collection::vec((prop_oneof![0..42u8, 64..128u8], any_stream()), 1..4),
        ) {
            let steps = steps.into_iter().flat_map(|(deed, stream)| [vec![PAUSE, deed], stream].concat());
            terminal(name, &std::iter::once(choice).chain(steps).collect::<Vec<_>>());
        }

        #[test]
        fn no_input_of_the_host_invents_a_key(choices: [u8; 2], stream in any_stream()) {
            host_input(&[&choices[..], &stream].concat());
        }

        #[test]
        fn telnet_is_the_same_at_any_split(
            data in prop::collection::vec(prop_oneof![0..4u8, 24..32u8, 240..=255u8, Just(255)], 0..60),
        ) {
            telnet(&data);
        }
    }
}
