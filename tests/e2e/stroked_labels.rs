//! Labels that real programs draw as strokes, and the finer characters for pictures.

use crate::support::corpus;
use crate::support::host::Host;
use crate::support::profile::Profile;
use crate::support::samples::tek_plot;
use crate::support::sandbox::Sandbox;

/// The text that lies invisibly over the strokes.
fn labels_in(svg: &str) -> Vec<&str> {
    let elements = svg.lines().filter(|line| line.contains(r#"fill-opacity="0""#));
    elements.filter_map(|line| line.strip_suffix("</text>")?.rsplit('>').next()).collect()
}

#[test]
#[ignore = "needs plotutils and poppler-utils"]
fn what_graph_letters_can_be_read_searched_and_copied() {
    let sandbox = Sandbox::new();
    for options in ["-T tek", "-T tek -F HersheySans", "-T regis", "-T regis -F HersheySans"] {
        let titles = "-L 'Light curve' -X 'Time [s]' -Y Flux";
        sandbox.output(&format!("echo -1 0 1 3e-7 | graph {options} {titles} > plot"));
        sandbox.output("tekwrap render plot -o plot.svg; tekwrap render plot -o plot.pdf");
        let ticks = [
            "-1.0",
            "-0.5",
            "0.0",
            "0.5",
            "1.0",
            "0",
            "5×10⁻⁸",
            "1.0×10⁻⁷",
            "1.5×10⁻⁷",
            "2.0×10⁻⁷",
            "2.5×10⁻⁷",
            "3.0×10⁻⁷",
        ];
        let expected = [&["Light curve"][..], &ticks, &["Time [s]", "Flux"]].concat();
        assert_eq!(labels_in(&sandbox.text("plot.svg")), expected, "{options}");
        assert!(sandbox.output("pdftotext plot.pdf -").contains("Light curve"));

        let (braille, ascii) = ["braille", "ascii"]
            .map(|graphics| sandbox.output(&format!("tekwrap --graphics {graphics} show plot")))
            .into();
        for label in ["Light curve", "Time [s]", "-0.5", "2.5×10⁻⁷"] {
            assert!(braille.contains(label), "{options}: {label} in\n{braille}");
        }
        assert!(ascii.is_ascii() && ascii.contains("2.5x10^-7"), "{ascii}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn pgplots_turned_numbers_are_laid_level_and_maps_hold_no_text() {
    let sandbox = Sandbox::new();
    let shown = sandbox
        .output(&format!("tekwrap show {}", corpus("regis/producers/pgplot.regis").display()));
    for label in ["Damped oscillation", "Time (s)", "Amplitude", "-0.5"] {
        assert!(shown.contains(label), "{label} in\n{shown}");
    }
    for name in ["dmerc", "karney", "fotest"] {
        let file = corpus(&format!("tek/plotutils/{name}.tek"));
        sandbox.output(&format!("tekwrap render {} -o plot.svg", file.display()));
        assert_eq!(labels_in(&sandbox.text("plot.svg")), [""; 0], "{name}");
    }
}

#[test]
fn a_plot_is_drawn_in_the_characters_that_were_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("plot", tek_plot());
    let (sextants, octants) = ('\u{1fb00}'..='\u{1fb3b}', '\u{1cd00}'..='\u{1cde5}');
    for (graphics, own, other) in
        [("sextants", &sextants, &octants), ("octants", &octants, &sextants)]
    {
        let shown = sandbox.output(&format!("tekwrap --graphics {graphics} show plot"));
        assert!(shown.contains(|character| own.contains(&character)), "{shown}");
        assert!(!shown.contains(|character| other.contains(&character) || character == '⠉'));
    }
}

#[test]
fn only_a_terminal_that_draws_them_itself_gets_them_unasked() {
    for (profile, choice) in [
        (
            Profile::answering(&[("\x1b[c", "\x1b[?61;1;21;22c"), ("\x1b[>c", "\x1b[>61;8001;1c")]),
            "Octant",
        ),
        (
            Profile::answering(&[("\x1b[c", "\x1b[?65;1;9c"), ("\x1b[>c", "\x1b[>65;7006;1c")]),
            "Sextant",
        ),
        (
            Profile::answering(&[("\x1b[c", "\x1b[?65;1;9c"), ("\x1b[>c", "\x1b[>65;5402;1c")]),
            "Braille",
        ),
        (Profile::answering(&[("\x1b[c", "\x1b[?6c"), ("\x1b[>c", "\x1b[>0;2400;1c")]), "Braille"),
    ] {
        Host::new(profile).start("tekwrap doctor").wait_for(choice);
    }
}
