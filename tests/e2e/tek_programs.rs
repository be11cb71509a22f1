//! Real programs that hold a conversation with a Tek terminal.

use crate::support::host::{Display, Host, MENU_KEY, Window};
use crate::support::image::{Image, Rect, is_light};
use crate::support::ink::{Ink, Shape};
use crate::support::profile::Profile;
use crate::support::tek::{find_crosshair, find_crosshair_among_colors};
use crate::support::{Check, ensure};

/// Narrow and tall, so that two plots fit.
const WINDOW: Window = Window { cols: 70, rows: 66, ..Window::STANDARD };
const ROW: usize = 20;

fn start(program: &str, line: &str) -> Host {
    let mut host = Host::with_window(Profile::KITTY, WINDOW);
    host.sandbox.require(program);
    host.start(line);
    host
}

/// Checks for exactly these plots, and returns their frames.
fn plots(screen: &Image, driver: &str, curves: &[Shape]) -> Check<Vec<Rect>> {
    let (ink, frames) = if driver == "sixeltek" {
        // The curve is purple on white. It spans the frame, which is drawn over it.
        let ink = screen.ink(|[red, green, blue]| red > green && blue.saturating_sub(green) > 8);
        let frames = ink.figures(10).iter().filter_map(Ink::bounds).collect();
        (ink, frames)
    } else {
        let ink = screen.ink(is_light);
        let frames = ink.frames(4);
        (ink, frames)
    };
    ensure(frames.len() == curves.len(), format!("the frames are {frames:?}"))?;
    frames.iter().zip(curves).try_for_each(|(&frame, curve)| ink.traces(curve, frame, 3))?;
    Ok(frames)
}

fn plots_and_prompt(display: &Display, driver: &str, curves: &[Shape]) -> Check<Vec<Rect>> {
    let frames = plots(&display.pixels(), driver, curves)?;
    let (lines, (_, row)) = (display.lines(), display.cursor());
    ensure(lines.get(row).is_some_and(|line| line == "gnuplot>"), "there is no prompt")?;
    ensure(row * ROW >= frames[frames.len() - 1].bottom, "the prompt is on the plot")?;
    Ok(frames)
}

fn use_gnuplot(driver: &str) {
    let mut host = start("gnuplot", "exec tekwrap gnuplot");
    let curves = [Shape::wave(f64::sin), Shape::wave(f64::cos)];
    host.wait_for("gnuplot>");
    host.send(format!("set term {driver}; unset key; set samples 400; plot sin(x)\r"));
    host.wait_until(|display| plots_and_prompt(display, driver, &curves[..1]));
    let frames =
        host.send("plot cos(x)\r").wait_until(|display| plots_and_prompt(display, driver, &curves));
    let command = host.display.line_of("gnuplot> plot cos(x)").expect("the command as text") * ROW;
    assert!((frames[0].bottom..frames[1].top).contains(&command), "{frames:?}");
    host.send("print 111 * 111\r").wait_for("12321");
    assert_eq!(host.send("exit\r").finish(), 0);
}

macro_rules! for_drivers {
    ($($driver:ident),*) => {
        mod gnuplot_shows_two_plots_and_a_usable_prompt {$(
            #[test]
            #[ignore = "needs gnuplot"]
            fn $driver() {
                super::use_gnuplot(stringify!($driver));
            }
        )*}
    };
}

for_drivers!(xterm, vttek, tek40xx, tek410x, sixeltek);

#[test]
#[ignore = "needs vttest"]
fn vttests_tek_menu_draws_and_reads_the_crosshair() {
    const MENU: &str = "Enter choice number (0 - 5)";
    // Each clearing of the screen leaves the last menu in the history.
    let wait_for_menu = |host: &mut Host, count: usize| {
        host.wait_until(|display| ensure(display.text().matches(MENU).count() == count, "no menu"));
    };
    // Labels are real characters on this host, so the page can be read.
    let mut host = Host::new(Profile::TEXT_ONLY);
    host.sandbox.require("vttest");
    host.start("exec tekwrap vttest").wait_for("Enter choice number").send("11\r");
    host.wait_for("Menu 11:").send("8\r").wait_for("Menu 11.8:").send("6\r");
    host.wait_for(MENU).send("3\r").wait_for("x  512 y 390");
    host.send("\x1b[1;2C\x1b[Ak").wait_for("(391,532)");
    host.wait_until(|display| find_crosshair(&display.pixels()));
    // The same key twice in one place ends the test.
    wait_for_menu(host.send("k"), 2);

    // vttest clears the text screen straight after drawing these, so they are in the viewer.
    wait_for_menu(host.send("2\r"), 3);
    host.send(MENU_KEY).send("v").wait_for("100%").wait_for("Hello world!");
    wait_for_menu(host.send("q5\r"), 4);
    host.send(MENU_KEY).send("v").wait_for("100%").wait_until(|display| {
        let grid = display.pixels().ink(is_light).figures(2).pop().ok_or("there is no grid")?;
        ensure(grid.count() > 20_000, "the grid is sparse")
    });
}

#[test]
#[ignore = "needs iraf"]
fn irafs_implot_works_as_on_an_xterm() {
    use_implot("stty xtermjh;");
}

#[test]
#[ignore = "needs iraf"]
fn irafs_implot_works_as_on_an_xgterm() {
    let text = use_implot("stty xgterm;").display.text();
    assert!(!text.contains("c[") && !text.contains("appInitialize"), "{text}");
}

#[test]
#[ignore = "needs iraf"]
fn irafs_implot_needs_no_stty() {
    use_implot("");
}

/// Reads the crosshair several times, and quits.
fn use_implot(preparation: &str) -> Host {
    let mut host = start("irafcl", "USER=tester exec tekwrap irafcl");
    host.wait_for("cl>").send(format!("{preparation} implot dev$pix\r")).wait_for("x  512 y 390");
    let mut columns = Vec::new();
    for _ in 0..3 {
        host.wait_until(|display| find_crosshair_among_colors(&display.pixels()));
        // The space bar prints the pixel under the crosshair.
        let column = host.send("\x1b[1;2C ").wait_until(|display| {
            let text = display.text();
            let (_, answer) = text.rsplit_once("pixel=[").ok_or("there is no answer")?;
            let (column, _) = answer.split_once(',').ok_or("the answer is unfinished")?;
            let column: usize = column.parse().unwrap();
            ensure(columns.last() != Some(&column), "the answer is the last one").map(|()| column)
        });
        columns.push(column);
    }
    assert!(columns.is_sorted(), "{columns:?}");
    host.wait_until(|display| find_crosshair_among_colors(&display.pixels()));
    host.send("q").wait_until(|display| {
        let line = display.lines().get(display.cursor().1).cloned().unwrap_or_default();
        ensure(line.ends_with("l>"), "there is no prompt")
    });
    host.send("= 111 * 111\r").wait_for("12321");
    assert_eq!(host.send("logout\r").finish(), 0);
    host
}
