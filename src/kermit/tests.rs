use std::io;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::packet::{Check, Number, Packet, kind};
use super::*;

const OPTIONS: Options =
    Options { is_7_bit: false, packet_length: 500, streams: false, is_text: false };

#[derive(Default)]
struct Files {
    current: Vec<u8>,
    kept: Vec<(String, Vec<u8>)>,
}

impl Folder for Files {
    fn begin(&mut self) -> io::Result<()> {
        self.current.clear();
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.current.extend(bytes);
        Ok(())
    }

    fn discard(&mut self) {}

    fn keep(&mut self, name: &str) -> io::Result<String> {
        self.kept.push((name.to_owned(), self.current.clone()));
        Ok(name.to_owned())
    }
}

/// What a receiver keeps of these packets, from a sender with no extensions.
fn receive(packets: &[(u8, &str)]) -> (Option<Outcome>, Vec<(String, Vec<u8>)>) {
    let (mut receiver, mut stream) = (Receiver::new(OPTIONS, Files::default()), Vec::new());
    for (index, &(kind, data)) in [(kind::SEND_INIT, "")].iter().chain(packets).enumerate() {
        Packet { number: Number::default() + index, kind, data: data.into() }
            .write(Check::Sum6, &mut stream);
    }
    receiver.feed(&mut &stream[..]);
    (receiver.link().outcome.clone(), receiver.folder.kept)
}

#[test]
fn the_well_known_nak_is_written_and_recognised() {
    let mut stream = b"ready\r\n".to_vec();
    Packet { number: Number::default(), kind: kind::NAK, data: Vec::new() }
        .write(Check::Sum6, &mut stream);
    assert_eq!(stream, b"ready\r\n\x01# N3");
    assert_eq!(last_opening(&stream), Some((7, Opening::WantsToReceive)));
    assert_eq!([&b"\x01# N4"[..], b"\x01# N3\r$ "].map(last_opening), [None; 2]);
}

#[test]
fn the_far_end_chooses_no_folder_and_no_hidden_file() {
    for (sent, name) in [
        ("../../etc/Passwd", "Passwd"),
        (".bashrc", "_bashrc"),
        ("..", "_."),
        ("/", "unnamed"),
        ("-rf", "_rf"),
        ("DUA0:[ME]DATA.TXT;3", "data.txt"),
        ("a#[b", "a_b"),
    ] {
        assert_eq!(
            receive(&[(b'F', sent), (b'Z', ""), (b'B', "")]).0,
            Some(Ok(vec![name.to_owned()]))
        );
    }
}

#[test]
fn text_gets_our_line_ends_and_a_file_that_is_given_up_is_not_kept() {
    let text = [(b'F', "a"), (b'A', "\"#AMJ"), (b'D', "x#M"), (b'D', "#Jy#Mz#M"), (b'Z', "")];
    let (outcome, kept) =
        receive(&[&text[..], &[(b'F', "b"), (b'D', "half"), (b'Z', "D"), (b'B', "")]].concat());
    assert_eq!(kept, [("a".to_owned(), b"x\ny\rz\r".to_vec())]);
    assert_eq!(outcome, Some(Err("the far Kermit gave up b".to_owned())));
    assert_eq!(
        receive(&[(b'F', "a"), (b'E', "disk#[full")]),
        (Some(Err("the far Kermit says: disk full".to_owned())), Vec::new())
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(4014), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_file_crosses_a_line_that_drops_and_damages_bytes(
        runs in prop::collection::vec((any::<u8>(), prop_oneof![9 => Just(1), 1 => 1..300usize]), 0..3000),
        lengths in (20..2000usize, 20..2000usize),
        is_7_bit: bool,
        streams: bool,
        gaps in prop::collection::vec((40..3000usize, any::<Option<u8>>()), 0..20),
    ) {
        let file: Vec<u8> = runs.iter().flat_map(|&(byte, count)| vec![byte; count]).collect();
        let options = |packet_length| Options { packet_length, is_7_bit, streams: streams && gaps.is_empty(), ..OPTIONS };
        let mut sender = Sender::new(options(lengths.0), "Name".to_owned(), file.len() as u64, &file[..]);
        let mut receiver = Receiver::new(options(lengths.1), Files::default());
        // The first packets have only a weak check, and are spared.
        let (mut faults, mut until_fault) = (gaps.iter(), 100);
        let mut carry = |from: &mut dyn Party, to: &mut dyn Party| {
            let mut damage = |byte: u8| {
                until_fault -= 1;
                if until_fault > 0 {
                    return Some(if is_7_bit { byte | 0x80 } else { byte });
                }
                let fault = faults.next().copied().unwrap_or((usize::MAX, Some(0)));
                until_fault = fault.0;
                fault.1.map(|bits| byte ^ bits)
            };
            let bytes: Vec<u8> = from.link_mut().output.drain(..).filter_map(&mut damage).collect();
            to.feed(&mut &bytes[..]);
            !bytes.is_empty()
        };
        while sender.link().outcome.is_none() {
            sender.go_on();
            if !(carry(&mut sender, &mut receiver) | carry(&mut receiver, &mut sender)) {
                sender.time_out();
            }
        }
        prop_assert_eq!(&sender.link().outcome, &Some(Ok(vec!["Name".to_owned()])));
        prop_assert_eq!(receiver.folder.kept, [("Name".to_owned(), file.clone())]);
    }
}
