//! Real programs through tekwrap in real terminals, judged by screenshots.

use crate::support::desktop::{Desktop, PRINT_MARK, Terminal, mark_is_below};
use crate::support::image::{Image, Rect, is_dark, is_light};
use crate::support::ink::Shape;
use crate::support::samples::{ZIGZAG, find_flag, flag};
use crate::support::sandbox::Sandbox;
use crate::support::sshd::Sshd;
use crate::support::{Check, corpus, ensure};

/// Makes each function a test in each terminal.
macro_rules! in_every_terminal {
    ($($scenario:ident),* $(,)?) => {$(
        mod $scenario {
            in_every_terminal!(@test $scenario, in_kitty, Kitty);
            in_every_terminal!(@test $scenario, in_xterm_with_sixel, XtermWithSixel);
            in_every_terminal!(@test $scenario, in_xterm_without_sixel, XtermWithoutSixel);
        }
    )*};
    (@test $scenario:ident, $name:ident, $terminal:ident) => {
        #[test]
        #[ignore = "needs Xvfb, real terminals and plotting programs"]
        fn $name() {
            super::$scenario(super::Terminal::$terminal);
        }
    };
}

in_every_terminal!(
    gnuplot_shows_two_tek_plots_and_a_usable_prompt,
    gnuplot_shows_two_sixel_plots_and_a_usable_prompt,
    graph_leaves_its_plot,
    img2sixel_leaves_its_picture,
    cat_leaves_the_corpus_map_that_tek2plot_draws,
    ssh_shows_a_plot_made_at_the_far_end,
);

/// How far a line may be off, and how far apart its dots may be. Tight enough that braille
/// cannot pass for pixels.
fn slack(terminal: Terminal) -> usize {
    if terminal.shows_pixels() { 2 } else { 8 }
}

/// Checks for exactly these framed and labelled plots, top first, and returns the last frame.
fn tek_plots(screen: &Image, terminal: Terminal, curves: &[Shape]) -> Check<Rect> {
    let ink = screen.ink(is_light);
    let frames = ink.frames(slack(terminal));
    ensure(frames.len() == curves.len(), format!("the frames are {frames:?}"))?;
    for (&frame, curve) in frames.iter().zip(curves) {
        ink.traces(curve, frame, slack(terminal))?;
        let Rect { left, bottom, .. } = frame;
        let y_labels =
            Rect { left: left.saturating_sub(50), right: left.saturating_sub(4), ..frame };
        let x_labels = Rect { top: bottom + 5, bottom: bottom + 30, ..frame };
        let spread = |area| ink.within(area).bounds().map_or(0, |r| r.width().max(r.height()));
        ensure(spread(y_labels) > frame.height() / 2, "the y axis has no labels")?;
        ensure(spread(x_labels) > frame.width() / 2, "the x axis has no labels")?;
    }
    Ok(frames[frames.len() - 1])
}

/// The same for gnuplot's `sixelgd`, whose curve is purple on white and spans the frame.
fn sixel_plots(screen: &Image, terminal: Terminal, curves: &[Shape]) -> Check<Rect> {
    let sheets = screen.ink(|pixel| !is_dark(pixel)).bounds().ok_or("nothing is white")?;
    ensure(sheets.width() >= 630, format!("the white is {sheets:?}"))?;
    let purple = screen.ink(|[red, green, blue]| red > green && blue.saturating_sub(green) > 8);
    // The frame and its ticks are drawn over the curve, and break it.
    let figures = purple.figures(10);
    ensure(figures.len() == curves.len(), format!("{} curves are shown", figures.len()))?;
    let mut frame = sheets;
    for (figure, curve) in figures.iter().zip(curves) {
        frame = figure.bounds().unwrap();
        figure.traces(curve, frame, slack(terminal))?;
    }
    Ok(frame)
}

fn use_gnuplot(
    terminal: Terminal,
    driver: &str,
    plots: fn(&Image, Terminal, &[Shape]) -> Check<Rect>,
) {
    let sandbox = Sandbox::new();
    sandbox.require("gnuplot");
    sandbox.write(".gnuplot", "unset key; set samples 400; system ': >gnuplot-started'\n");
    let desktop = Desktop::run(terminal, &sandbox, "tekwrap gnuplot");
    sandbox.wait_for_file("gnuplot-started");
    let curves = [Shape::wave(f64::sin), Shape::wave(f64::cos)];

    desktop.type_line(&format!("set term {driver}; plot sin(x)"));
    desktop.wait_until(|screen| plots(screen, terminal, &curves[..1]));
    desktop.type_line("plot cos(x)");
    desktop.wait_until(|screen| plots(screen, terminal, &curves));
    desktop.type_line(&format!("!{PRINT_MARK}"));
    desktop.wait_until(|screen| mark_is_below(plots(screen, terminal, &curves)?, screen));
}

fn gnuplot_shows_two_tek_plots_and_a_usable_prompt(terminal: Terminal) {
    use_gnuplot(terminal, "xterm", tek_plots);
}

fn gnuplot_shows_two_sixel_plots_and_a_usable_prompt(terminal: Terminal) {
    use_gnuplot(terminal, "sixelgd", sixel_plots);
}

fn graph_leaves_its_plot(terminal: Terminal) {
    let sandbox = Sandbox::new();
    sandbox.require("graph");
    sandbox.write("data", ZIGZAG.map(|(x, y)| format!("{x} {y}\n")).concat());
    let desktop = Desktop::run(terminal, &sandbox, "tekwrap graph -T tek data");
    let curve = [Shape::polyline(&ZIGZAG)];
    desktop.wait_until(|screen| mark_is_below(tek_plots(screen, terminal, &curve)?, screen));
}

fn img2sixel_leaves_its_picture(terminal: Terminal) {
    let sandbox = Sandbox::new();
    sandbox.write("flag.png", flag().to_png()).require("img2sixel");
    let desktop = Desktop::run(terminal, &sandbox, "tekwrap img2sixel flag.png");
    let slack = if terminal.shows_pixels() { 0 } else { 10 };
    desktop.wait_until(|screen| mark_is_below(find_flag(screen, slack)?, screen));
}

fn cat_leaves_the_corpus_map_that_tek2plot_draws(terminal: Terminal) {
    let sandbox = Sandbox::new();
    sandbox.write("usmap.tek", std::fs::read(corpus("tek/xterm/usmap.tek")).unwrap());
    sandbox.output("tek2plot -T png --bitmap-size 1024x1024 usmap.tek >map.png");
    let gap = slack(terminal);
    let reference = Image::from_png(&sandbox.read("map.png")).ink(is_dark).figures(gap).remove(0);
    let (shape, proportions) = (reference.shape(), reference.bounds().unwrap());

    Desktop::run(terminal, &sandbox, "tekwrap cat usmap.tek").wait_until(|screen| {
        let map = screen.ink(is_light).figures(gap).pop().ok_or("there is no drawing")?;
        let rect = map.bounds().unwrap();
        let height = rect.width() * proportions.height() / proportions.width();
        ensure(rect.height().abs_diff(height) <= 2 * gap, format!("{rect:?} is distorted"))?;
        map.traces(&shape, rect, gap)?;
        mark_is_below(rect, screen)
    });
}

fn ssh_shows_a_plot_made_at_the_far_end(terminal: Terminal) {
    let sandbox = Sandbox::new();
    sandbox.require("gnuplot");
    let mut server = Sshd::listen(&sandbox);
    let plot = "gnuplot -e 'set term xterm; unset key; set samples 400; plot sin(x)'";
    let desktop = Desktop::run(terminal, &sandbox, &format!("tekwrap {} \"{plot}\"", Sshd::SSH));
    server.accept();
    let curve = [Shape::wave(f64::sin)];
    desktop.wait_until(|screen| mark_is_below(tek_plots(screen, terminal, &curve)?, screen));
}
