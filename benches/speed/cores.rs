//! The decoders, the painter and the rasteriser in this process, with no pty in between.

use alacritty_terminal::event::VoidListener;
use alacritty_terminal::vte::ansi::Processor;
use alacritty_terminal::{Term, term};
use tekwrap::harness::Rig;

use crate::table::{compare, milliseconds, race, rate, row, time};
use crate::workloads;

type Work<'a> = &'a dyn Fn();

pub fn run() {
    for (name, piece) in workloads::TEXTS {
        row(&format!("Core: {name}"), || {
            let text = String::from_utf8(workloads::repeat(piece, 8 << 20)).unwrap();
            let text = text.replace('\n', "\r\n");
            let ours = || Rig::default().decode(text.as_bytes());
            let theirs = || {
                let mut peer = avt::Terminal::with_scrollback(100, 36, Some(1000)).unwrap();
                text.split_inclusive('\n').for_each(|line| peer.feed(line));
            };
            let alacritty = || {
                let config = term::Config { scrolling_history: 1000, ..term::Config::default() };
                let mut peer = Term::new(config, &term::test::TermSize::new(100, 36), VoidListener);
                <Processor>::new().advance(&mut peer, text.as_bytes());
            };
            let rivals: [(_, Work); 3] =
                [("tekwrap", &ours), ("avt", &theirs), ("alacritty_terminal", &alacritty)];
            compare(&rivals, |work| time(work), rate(text.len()))
        });
    }
    row("Core: Sixel", || {
        let image = workloads::sixel(1000, 600, 0);
        let ours = || Rig::default().decode(&image);
        let theirs = || drop(icy_sixel::SixelImage::decode(&image).unwrap());
        let rivals: [(_, Work); 2] = [("tekwrap", &ours), ("icy_sixel", &theirs)];
        compare(&rivals, |work| time(work), rate(image.len()))
    });
    row("Core: ten times the text", || {
        growth(|scale| workloads::repeat(workloads::TEXTS[1].1, scale << 20), show)
    });
    row("Core: ten times the vectors", || {
        growth(|scale| workloads::vectors(300_000 * scale), draw)
    });
    row("Core: ten times the ReGIS", || {
        growth(|scale| workloads::regis_vectors(300_000 * scale), draw)
    });
    row("Core: 1,000,000 vectors as ReGIS and as Tek", || {
        let rivals = [
            ("ReGIS", workloads::regis_vectors(1_000_000)),
            ("Tek", workloads::vectors(1_000_000)),
        ];
        compare(&rivals, |stream| time(|| draw(stream)), milliseconds)
    });
    row("Core: screens of soft glyphs", || {
        let (font, screens) = workloads::soft_screens(60);
        let [kitty, sixel] = [Rig::default(), Rig::with_sixel()].map(|mut rig| {
            rig.decode(&font);
            screens.len() as f64
                / time(|| screens.iter().for_each(|screen| rig.show(screen, |_| {}))).as_secs_f64()
        });
        format!("{kitty:.0} frames a second as Kitty images, {sixel:.0} as Sixel | ")
    });
    row("Core: reading the labels of a page", || {
        let plot = workloads::stroked_plot();
        let times = race(&[1, 10, 100], |&count| {
            let mut rig = Rig::default();
            rig.decode(&plot.repeat(count));
            time(|| assert!(rig.read_labels() >= count))
        });
        format!(
            "{} for one plot, {} for 10 on a page, {} for 100 | ",
            milliseconds(times[0]),
            milliseconds(times[1]),
            milliseconds(times[2])
        )
    });
    row("Core: ten times the pages", || {
        growth(
            |scale| workloads::vectors(50).repeat(2000 * scale),
            |stream| Rig::default().decode(stream),
        )
    });
    row("Core: ten times the Sixel", || {
        growth(|scale| workloads::sixel(1000, 240 * scale, 0), show)
    });
    row("Core: a frame with one more vector", || {
        let times = race(&[1000, 5_000_000], |&count| {
            let mut rig = Rig::default();
            rig.show(&workloads::vectors(count), |_| {});
            rig.settle();
            time(|| rig.show(b"\x1d7z?_7y?^", |_| {}))
        });
        let [small, large] = [times[0], times[1]].map(milliseconds);
        format!("{small} on a page of 1,000, {large} on one of 5,000,000 | ")
    });
}

fn draw(stream: &[u8]) {
    let mut rig = Rig::default();
    rig.decode(stream);
    rig.page_as_png();
}

fn show(stream: &[u8]) {
    Rig::default().show(stream, |_| {});
}

fn growth(input: impl Fn(usize) -> Vec<u8>, work: impl Fn(&[u8])) -> String {
    let times = race(&[input(1), input(10)], |input| time(|| work(input)));
    format!("{:.1} times the time | ", times[1] / times[0])
}
