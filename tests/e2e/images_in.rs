//! Kitty and iTerm2 images from the child, on every kind of host and in files.

use crate::support::host::{Host, WAIT_FOR_KEY};
use crate::support::image::{Image, Rect, distance};
use crate::support::profile::Profile;
use crate::support::samples::{find_flag, flag};
use crate::support::sandbox::Sandbox;
use crate::support::{corpus, ensure};

const PLACEHOLDER: &str = "\u{10eeee}";
/// Each with the pixels by which an edge may be off.
const HOSTS: [(Profile, usize); 6] = [
    (Profile::KITTY, 0),
    (Profile::RECENT_KITTY, 0),
    (Profile::RECENT_KITTY_AROUND_TMUX, 0),
    (Profile::XTERM_SIXEL, 0),
    (Profile::WEZTERM, 0),
    (Profile::TEXT_ONLY, 10),
];

fn base64(data: impl AsRef<[u8]>) -> String {
    base64_simd::STANDARD.encode_to_string(data)
}

fn kitty(keys: &str, file: &[u8]) -> String {
    format!("\x1b_Ga=T,f=100,q=2,{keys};{}\x1b\\", base64(file))
}

fn iterm2(file: &[u8]) -> String {
    format!("\x1b]1337;File=inline=1:{}\x07", base64(file))
}

fn flag_by_placeholders() -> String {
    let rows = "\u{305}\u{30d}\u{30e}\u{310}\u{312}\u{33d}".chars();
    let cells: String = rows
        .map(|row| format!("\x1b[38;5;42m{PLACEHOLDER}{row}{}\x1b[m\r\n", PLACEHOLDER.repeat(19)))
        .collect();
    kitty("U=1,i=42,c=20,r=6", &flag().to_png()) + &cells
}

#[test]
fn every_protocol_shows_on_every_host() {
    let file = flag().to_png();
    for stream in [kitty("z=0", &file), kitty("z=-1", &file), iterm2(&file), flag_by_placeholders()]
    {
        for (profile, slack) in HOSTS {
            let display = Host::new(profile).after("", &format!("{stream}\r\nbelow"));
            let found = find_flag(&display.pixels(), slack)
                .unwrap_or_else(|error| panic!("{profile:?}: {error}"));
            assert_eq!((found.left, found.top), (0, 20), "{profile:?}");
            assert!(display.line_of("below") >= Some(7), "{profile:?}");
        }
    }
}

#[test]
fn a_childs_placeholders_never_reach_the_host() {
    let unresolved = format!("\x1b[38;5;7m{PLACEHOLDER}\u{305}\u{305}\x1b[mx");
    for profile in [Profile::KITTY, Profile::XTERM_SIXEL, Profile::TEXT_ONLY] {
        let display = Host::new(profile).after("", &(flag_by_placeholders() + &unresolved));
        assert!(!display.received(PLACEHOLDER) && display.line_of(" x") == Some(7));
    }
}

#[test]
fn a_png_that_shows_unchanged_is_sent_as_it_came() {
    let odd_size = flag().crop(Rect { left: 0, top: 0, right: 197, bottom: 111 });
    for file in [flag().to_png(), odd_size.to_png()] {
        for stream in [kitty("C=0", &file), iterm2(&file)] {
            for (profile, options) in [
                (Profile::KITTY, ""),
                (Profile::RECENT_KITTY, ""),
                (Profile::WEZTERM, "--graphics iterm2"),
            ] {
                let display = Host::new(profile).after(options, &stream);
                assert!(display.received(&base64(&file)), "{profile:?}");
                assert_eq!(
                    display.pixels().find([255, 0, 0]),
                    Some(Rect { left: 0, top: 20, right: 100, bottom: 80 })
                );
            }
        }
    }
}

#[test]
fn text_stays_readable_on_an_image_that_lies_beneath_it() {
    for (profile, _) in HOSTS {
        let display = Host::new(profile)
            .after("", &format!("{}\x1b[3;3Hcaption", kitty("z=-1,C=1", &flag().to_png())));
        assert!(display.line_of("caption") == Some(2), "{profile:?}");
        let cell = display.cell((2, 2));
        assert!(display.received(",z=-1,") || cell.pen().background().is_some(), "{profile:?}");
    }
}

#[test]
fn text_under_a_placement_does_not_erase_it_on_a_sixel_host_but_a_delete_does() {
    let mut host = Host::new(Profile::XTERM_SIXEL);
    host.sandbox.write("stream", kitty("C=1", &flag().to_png()));
    let script = format!(
        r"cat stream; {WAIT_FOR_KEY}; printf 'hidden\033[20Hnext'; {WAIT_FOR_KEY}; printf '\033_Ga=d\033\\'"
    );
    host.wrap_raw("", &script).wait_until(|display| find_flag(&display.pixels(), 0));
    host.send(" ").wait_for("next");
    assert_eq!(host.display.pixels().at((15, 25)), [255, 0, 0]);
    assert_eq!(host.send(" ").finish(), 0);
    assert!(
        host.display.pixels().find([255, 0, 0]).is_none()
            && host.display.line_of("hidden").is_some()
    );
}

#[test]
fn an_animation_moves_while_the_child_is_silent() {
    // The second frame is green on the left, and clear where the first was red.
    let frames = [
        "a=T,i=1,c=4,r=2,f=24,s=2,v=1;/wAA/wAA",
        "a=f,i=1,f=24,s=1,v=1;AP8A",
        "a=a,i=1,r=1,z=200,s=3,v=2",
    ];
    for (profile, _) in HOSTS {
        let mut host = Host::new(profile);
        host.sandbox
            .write("stream", frames.map(|frame| format!("\x1b_Gq=2,{frame}\x1b\\")).concat());
        host.wrap_raw("", &format!("cat stream; {WAIT_FOR_KEY}")).wait_until(|display| {
            let pixels = display.pixels();
            ensure(
                pixels.find([0, 255, 0]).is_some() && pixels.find([255, 0, 0]).is_none(),
                format!("{profile:?} lacks the second frame"),
            )
        });
    }
}

#[test]
fn a_file_is_read_only_if_the_setting_allows_and_deleted_only_if_it_is_marked() {
    for (options, name, reply, stays) in [
        ("", "tty-graphics-protocol-1", "EBADF:not allowed", true),
        ("--set images.files=on", "tty-graphics-protocol-1", "OK", false),
        ("--set images.files=on", "thesis.png", "OK", true),
    ] {
        let mut host = Host::new(Profile::KITTY);
        let path = host.sandbox.write(name, flag().to_png()).path(name);
        host.listen_after(
            options,
            format!("\x1b_Ga=T,i=1,f=100,t=t;{}\x1b\\", base64(path.to_str().unwrap())),
        );
        assert_eq!(host.heard(), format!("\x1b_Gi=1;{reply}\x1b\\"));
        assert_eq!(
            (path.exists(), find_flag(&host.display.pixels(), 0).is_ok()),
            (stays, reply == "OK")
        );
        assert_eq!(host.display.line_of("images.files").is_some(), reply != "OK");
    }
}

#[test]
fn images_are_recorded_and_rendered_like_any_picture() {
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.sandbox
        .write("stream", kitty("C=0", &flag().to_png()) + "\r\n" + &iterm2(&flag().to_png()));
    assert_eq!(host.wrap_raw("--record session.cast", "cat stream").finish(), 0);
    for (file, page) in [("stream", 1), ("stream", 2), ("session.cast", 2)] {
        host.sandbox.output(&format!("tekwrap render {file} --page {page} -o page.png"));
        assert!(Image::from_png(&host.sandbox.read("page.png")).looks_like(&flag()));
    }
}

#[test]
fn a_file_whose_image_cannot_be_shown_says_why() {
    let (sandbox, file) = (Sandbox::new(), flag().to_png());
    for (stream, cause) in [
        (kitty("C=0", &file[..99]), "damaged"),
        (iterm2(&file[..99]), "damaged"),
        (kitty("m=1", &file), "ends in the middle of an image"),
        (iterm2(&file)[..99].to_owned(), "ends in the middle of an image"),
        (kitty("t=f", b"/a.png"), "by its file name"),
    ] {
        for line in ["tekwrap render stream -o out.png", "tekwrap show stream"] {
            let outcome = sandbox.write("stream", &stream).run(line);
            assert!(outcome.status == 1 && outcome.stderr.contains(cause), "{line}: {outcome:?}");
        }
    }
}

#[test]
fn a_file_that_ends_on_the_alternate_screen_still_shows_its_image() {
    let mut host = Host::new(Profile::KITTY);
    host.sandbox.write("stream", format!("\x1b[?1049h{}", kitty("C=0", &flag().to_png())));
    assert_eq!(host.start("exec tekwrap show stream").finish(), 0);
    find_flag(&host.display.pixels(), 0).unwrap();
}

#[test]
fn an_animation_is_rendered_with_its_frames() {
    let (sandbox, frames) = (
        Sandbox::new(),
        ["a=T,i=1,f=24,s=1,v=1;/wAA", "a=f,i=1,f=24,s=1,v=1;AP8A", "a=a,i=1,r=1,z=200"],
    );
    sandbox
        .write("stream", frames.map(|frame| format!("\x1b_G{frame}\x1b\\")).concat())
        .output("tekwrap render stream -o out.gif");
    let file = sandbox.read("out.gif");
    let delays: Vec<_> = gif::Decoder::new(&file[..])
        .unwrap()
        .into_iter()
        .map(|frame| frame.unwrap().delay)
        .collect();
    assert_eq!(delays, [20, 200]);
}

fn render(name: &str) -> Image {
    let (sandbox, stream) = (Sandbox::new(), corpus(&format!("images/{name}.bin")));
    sandbox.output(&format!(
        "tekwrap render --screen --cells 100x36 --theme dark '{}' -o out.png",
        stream.display()
    ));
    Image::from_png(&sandbox.read("out.png"))
}

fn corpus_image(name: &str) -> Image {
    Image::from_png(&std::fs::read(corpus(&format!("images/{name}"))).unwrap())
}

/// The mean colour of each cell, which fonts and ways of scaling change little.
fn cell_color(image: &Image, (col, row): (usize, usize)) -> [u8; 3] {
    let cell = Rect { left: 10 * col, top: 20 * row, right: 10 * col + 10, bottom: 20 * row + 20 };
    [0, 1, 2].map(|channel| {
        (cell.points().map(|at| usize::from(image.at(at)[channel])).sum::<usize>() / 200) as u8
    })
}

#[test]
#[ignore = "needs the corpus"]
fn real_streams_render_as_kitty_shows_them() {
    let mut compared = 0;
    for entry in corpus("images").read_dir().unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        let Some(name) = file.strip_suffix(".kitty.png") else { continue };
        let (reference, area) = match name {
            // kitty's screenshots have another frame.
            "icat-animation" | "timg-frames" => continue,
            // kitty does not know the id once tmux has rounded its colour.
            "tmux-icat-256" => ("tmux-icat.kitty.png", (0..100, 0..35)),
            // Their bars are in the terminal's own sixteen colours.
            "yazi" | "fzf-preview" => (file.as_str(), (52..100, 2..30)),
            _ => (file.as_str(), (0..100, 0..35)),
        };
        let (ours, theirs) = (render(name), corpus_image(reference));
        let cells =
            Rect { left: area.0.start, top: area.1.start, right: area.0.end, bottom: area.1.end };
        let different: Vec<_> = cells
            .points()
            .filter(|&at| distance(cell_color(&ours, at), cell_color(&theirs, at)) > 48)
            .collect();
        // One is kitty's cursor.
        assert!(different.len() <= 1, "{name}: {different:?}");
        compared += 1;
    }
    assert_eq!(compared, 20);
}

#[test]
#[ignore = "needs the corpus"]
fn real_iterm2_streams_have_their_sizes() {
    for (name, size) in [
        ("png", (500, 80)),
        ("gif", (120, 60)),
        ("multipart", (320, 200)),
        ("jpeg", (160, 100)),
        ("tiff", (120, 80)),
    ] {
        let drawn = render(&format!("iterm2-{name}"))
            .ink(|pixel| distance(pixel, [0; 3]) > 20)
            .bounds()
            .unwrap();
        assert!(
            drawn.is_near(Rect { left: 0, top: 0, right: size.0, bottom: size.1 }, 5),
            "{name}: {drawn:?}"
        );
    }
}
