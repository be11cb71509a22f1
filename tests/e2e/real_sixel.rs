//! Sixel programs through tekwrap in real terminals, and in tmux inside them.

use crate::support::desktop::{Desktop, Terminal};
use crate::support::image::{Image, Rect};
use crate::support::samples::{FLAG_SIZE, find_flag, flag, sixel_flag};
use crate::support::sandbox::Sandbox;
use crate::support::{Check, ensure};

const CYAN: [u8; 3] = [0, 255, 255];
const TMUX: &str = "tmux -S tmux.socket -f tmux.conf new";
const TMUX_SETTINGS: &str = "\
set -g allow-passthrough on
set -g exit-unattached on
set -g status-position top
set -g status-style bg=black
set -g pane-active-border-style fg=black
";

/// Shows the flag with one program after another, the last time as the end of an animation.
fn each_program_shows_the_flag(terminal: Terminal, wrapper: &str) {
    let sandbox = Sandbox::new();
    ["img2sixel", "chafa", "convert"].into_iter().for_each(|program| sandbox.require(program));
    sandbox.write("flag.png", flag().to_png()).write("tmux.conf", TMUX_SETTINGS);
    sandbox.output("convert -delay 5 -loop 0 -size 200x120 xc:cyan xc:cyan flag.png flag.gif");
    let programs = [
        "img2sixel flag.png",
        "chafa -f sixel -s 30x10 flag.png",
        "convert flag.png sixel:-",
        "img2sixel -l disable flag.gif",
    ];
    let step = |(index, program)| {
        format!(r"{program}; read go; printf '\033[H\033[J'; : >cleared{index}; read go") + "\n"
    };
    sandbox.write("child.sh", programs.iter().enumerate().map(step).collect::<String>());
    let desktop = Desktop::run(terminal, &sandbox, &format!("{wrapper} sh child.sh"));
    for (index, program) in programs.iter().enumerate() {
        desktop.wait_until(|screen| {
            ensure(screen.find(CYAN).is_none(), "an earlier frame shows")?;
            match program.starts_with("chafa") {
                true => scaled_flag(screen),
                false => find_flag(screen, 0).map(drop),
            }
            .map_err(|complaint| format!("{program}: {complaint}"))
        });
        desktop.type_line("");
        sandbox.wait_for_file(&format!("cleared{index}"));
        desktop.wait_until(|screen| ensure(screen.find([255, 0, 0]).is_none(), "a ghost is left"));
        desktop.type_line("");
    }
}

/// chafa fits the picture to cells.
fn scaled_flag(screen: &Image) -> Check {
    let [red, magenta] = [[255, 0, 0], [255, 0, 255]].map(|color| screen.find(color));
    let (red, magenta) = red.zip(magenta).ok_or("a quarter is missing")?;
    let (left, top) = (red.right, red.bottom);
    let opposite = Rect { left, top, right: left + red.width(), bottom: top + red.height() };
    ensure(red.width() > 90 && magenta.is_near(opposite, 6), format!("{red:?} and {magenta:?}"))
}

#[test]
#[ignore = "needs Xvfb, kitty and image tools"]
fn programs_in_kitty() {
    each_program_shows_the_flag(Terminal::Kitty, "tekwrap");
}

#[test]
#[ignore = "needs Xvfb, xterm and image tools"]
fn programs_in_xterm() {
    each_program_shows_the_flag(Terminal::XtermWithSixel, "tekwrap");
}

#[test]
#[ignore = "needs Xvfb, mlterm and image tools"]
fn programs_in_mlterm() {
    each_program_shows_the_flag(Terminal::Mlterm, "tekwrap");
}

#[test]
#[ignore = "needs Xvfb, mlterm and image tools"]
fn programs_in_mlterm_as_iterm2_images() {
    each_program_shows_the_flag(Terminal::Mlterm, "tekwrap --graphics iterm2");
}

#[test]
#[ignore = "needs Xvfb, xterm, tmux and image tools"]
fn programs_in_tmux_in_xterm() {
    each_program_shows_the_flag(Terminal::XtermWithSixel, &format!("{TMUX} tekwrap"));
}

#[test]
#[ignore = "needs Xvfb, xterm and mlterm"]
fn an_image_that_fills_the_screen_does_not_scroll_it() {
    for terminal in [Terminal::XtermWithSixel, Terminal::Mlterm] {
        let sandbox = Sandbox::new();
        let tall = format!("\x1bP9q#1;2;0;100;100{}\x1b\\", ["!200~"; 300].join("-"));
        sandbox.write("stream", format!("\x1b[?80h{tall}{}", sixel_flag()));
        let desktop = Desktop::run(terminal, &sandbox, "tekwrap sh -c 'cat stream; cat'");
        desktop.wait_until(|screen| {
            let (flag, tall) = (find_flag(screen, 0)?, screen.find(CYAN).ok_or("no image")?);
            ensure(flag.top < 10 && tall.height() > 1000, format!("{flag:?} and {tall:?}"))
        });
    }
}

#[test]
#[ignore = "needs Xvfb, xterm and tmux"]
fn pictures_in_a_pane_of_tmux_get_their_pixels_in_the_right_place() {
    let sandbox = Sandbox::new();
    sandbox.require("tmux");
    // Half blocks cannot show a bar that is three pixels high.
    let bar = "\x1bP9;1q#1;2;0;100;100!200F\x1b\\";
    sandbox.write("stream", format!("\n{}\n\n{bar}\n\n", sixel_flag()));
    sandbox.write("child.sh", "cat stream; cat");
    sandbox.write("tmux.conf", TMUX_SETTINGS);
    let tmux = format!(r"{TMUX} cat \; split -h 'tekwrap sh child.sh'");
    Desktop::run(Terminal::XtermWithSixel, &sandbox, &tmux).wait_until(|screen| {
        let flag = find_flag(screen, 0)?;
        let top = flag.top + FLAG_SIZE.1 + 20;
        let (expected, bar) = (Rect { top, bottom: top + 3, ..flag }, screen.find(CYAN));
        ensure(flag.left > 300 && bar == Some(expected), format!("{flag:?} and {bar:?}"))
    });
}
