//! Tek files, against what plotutils' tek2plot reads in them.

use crate::support::image::{Image, Rect, distance};
use crate::support::ink::Ink;
use crate::support::sandbox::Sandbox;
use crate::support::{Check, corpus, ensure};

const FOLDERS: [&str; 5] = ["generated", "kermit", "plotutils", "tek4010", "xterm"];
/// The starts of the names of files for which tek2plot is no reference.
const EXCEPTIONS: [(&str, &str); 7] = [
    ("gnuplot_sixeltek", "it has no Sixel"),
    ("DEMO.TEK", "it has no Sixel"),
    ("CAT.SIX", "it has no Sixel"),
    ("gnuplot_tek410x", "it has no 4100 commands"),
    ("animation.plt", "it stores write-through lines"),
    ("iraf_", "it draws a session's text on the page"),
    ("vttest_", "it draws a session's text on the page"),
];
/// Files for which only its lines are a reference.
const OTHER_LABELS: [(&str, &str); 3] = [
    ("tek.tst", "it writes white on white"),
    ("usmap.tek", "its lines of text do not start at the margin"),
    ("ocpred.tek", "its proportional font drifts along a line"),
];
/// tek2plot puts the page in the middle of a square.
const PAGE: Rect = Rect { left: 0, top: 122, right: 1024, bottom: 902 };

/// The ink of the last page that has any, drawn by the metafile commands that `keeps` accepts.
fn reference(sandbox: &Sandbox, metafile: &str, keeps: fn(&str) -> bool) -> Ink {
    let has_marks = |page: &&str| page.lines().any(|command| command.starts_with([')', '!']));
    let page = metafile.split("\no\n").filter(has_marks).last().expect("a page");
    let commands: Vec<_> = page.lines().filter(|command| keeps(command)).collect();
    sandbox.write("page.meta", format!("#PLOT 2\no\n{}\n", commands.join("\n")));
    sandbox.output("plot -T png --bitmap-size 1024x1024 page.meta >theirs.png");
    marks(&Image::from_png(&sandbox.read("theirs.png")).crop(PAGE))
}

/// What differs from the paper, which a file may have coloured.
fn marks(image: &Image) -> Ink {
    let mut samples: Vec<_> = image.area().points().step_by(997).map(|at| image.at(at)).collect();
    samples.sort_unstable();
    image.ink(|pixel| distance(pixel, samples[samples.len() / 2]) > 40)
}

/// Dash patterns and fonts differ, so the reference is solid and labels need only be nearby.
fn compare(sandbox: &Sandbox, labels_agree: bool) -> Check {
    sandbox.output("tekwrap render in.tek -o ours.png");
    let ours = marks(&Image::from_png(&sandbox.read("ours.png")));
    let metafile = sandbox.output("tek2plot -T meta -O in.tek");
    let lines = reference(sandbox, &metafile, |command| !command.starts_with(['T', 'f', 'w']));
    let (total, missing) = (lines.count(), lines.far_from(&ours, 3).count());
    ensure(total > 1000 && missing <= total / 100, format!("{missing} of {total} are missing"))?;
    if labels_agree {
        let labels = reference(sandbox, &metafile, |command| !command.starts_with([')', '!']));
        let stray = ours.far_from(&lines, 1).far_from(&labels, 16).count();
        ensure(stray == 0, format!("{stray} pixels are stray"))?;
        ensure(labels.percent_far_from(&ours, 16) == 0, "a label is missing")?;
    }
    Ok(())
}

#[test]
#[ignore = "needs the corpus and plotutils"]
fn corpus_files_have_the_geometry_that_tek2plot_gives_them() {
    let (sandbox, mut compared, mut different) = (Sandbox::new(), 0, Vec::new());
    for entry in FOLDERS.iter().flat_map(|name| corpus("tek").join(name).read_dir().unwrap()) {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        if path.is_file() && !EXCEPTIONS.iter().any(|(start, _)| name.starts_with(start)) {
            sandbox.write("in.tek", std::fs::read(&path).unwrap());
            let outcome = compare(&sandbox, OTHER_LABELS.iter().all(|(file, _)| *file != name));
            different.extend(outcome.err().map(|error| format!("{name}: {error}")));
            compared += 1;
        }
    }
    assert!(compared >= 25, "only {compared} files were found");
    assert!(different.is_empty(), "{different:#?}");
}

#[test]
#[ignore = "needs gnuplot and plotutils"]
fn fresh_gnuplot_output_has_the_geometry_that_tek2plot_gives_it() {
    let sandbox = Sandbox::new();
    for driver in ["xterm", "vttek", "tek40xx"] {
        let plot = "set title 'Saddle'; set hidden3d; splot x*y, x*x-y*y with points";
        sandbox.output(&format!("gnuplot -e \"set term {driver}; {plot}\" >in.tek"));
        assert_eq!(compare(&sandbox, true), Ok(()), "{driver}");
    }
}

#[test]
#[ignore = "needs plotutils"]
fn fresh_plotutils_output_has_the_geometry_that_tek2plot_gives_it() {
    let sandbox = Sandbox::new();
    sandbox.write("data", "0 0\n1 3\n2 1\n3 4\n\n0 4\n1 1\n2 3\n3 0\n");
    for terminal in ["xterm", "kermit", "tek4014"] {
        sandbox.output(&format!("TERM={terminal} graph -T tek -C -S 4 -L Title data >in.tek"));
        assert_eq!(compare(&sandbox, true), Ok(()), "{terminal}");
    }
}
