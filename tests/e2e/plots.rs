//! Plotting programs draw in the terminal without being told how.

use crate::support::host::{Display, Host, Window};
use crate::support::ink::{Ink, Shape};
use crate::support::profile::Profile;
use crate::support::sshd::Sshd;
use crate::support::{Check, ensure};

const WINDOW: Window = Window { cols: 100, rows: 40, ..Window::STANDARD };
const SINE: &str = "unset key; set samples 400; plot sin(x) lc rgb 'blue' lw 2";
const PRINT_DEVICES: &str = r#"echo "[$GNUTERM|$PGPLOT_DEV|$PLPLOT_DEV]""#;

/// A host whose `bin` folder is to be first on `PATH`.
fn host_with(programs: &[(&str, &str)]) -> Host {
    let host = Host::with_window(Profile::KITTY, WINDOW);
    host.sandbox.output("mkdir bin");
    for (name, script) in programs {
        // Another test's fork could keep a file that we wrote open, and so from being run.
        host.sandbox.write("script", format!("#!/bin/sh\n{script}\n"));
        host.sandbox.output(&format!("cp script bin/{name}; chmod +x bin/{name}"));
    }
    host
}

fn output(programs: &[(&str, &str)], line: &str) -> String {
    let mut host = host_with(programs);
    host.start(&format!("export PATH=$PWD/bin:$PATH XDG_STATE_HOME=$PWD/state; {line}")).finish();
    host.display.text().trim().to_owned()
}

#[track_caller]
fn assert_outputs(programs: &[(&str, &str)], cases: &[(&str, &str)]) {
    for (line, expected) in cases {
        assert_eq!(output(programs, line), *expected, "{line}");
    }
}

#[test]
fn the_variables_follow_the_setting_and_the_host() {
    assert_outputs(
        &[("print", PRINT_DEVICES)],
        &[
            ("tekwrap --graphics sixel print", "[sixelgd truecolor|/xterm|xterm]"),
            ("tekwrap --graphics braille print", "[dumb|/xterm|xterm]"),
            ("tekwrap --graphics braille --plots pixels print", "[sixelgd truecolor|/xterm|xterm]"),
            ("tekwrap --plots vectors print", "[tek410x|/xterm|xterm]"),
            ("tekwrap --emulate vt100 print", "[tek40xx|/xterm|xterm]"),
            ("tekwrap --plots vectors --set tek.entry=off print", "[dumb||]"),
            ("tekwrap --plots off print", "[||]"),
            ("GNUTERM=qt PGPLOT_DEV= tekwrap print", "[qt||xterm]"),
        ],
    );
}

#[test]
fn an_inner_tekwrap_replaces_the_outer_ones_variables_but_not_the_users() {
    let (outer, inner) = ("tekwrap --plots pixels", "tekwrap --plots vectors");
    assert_outputs(
        &[("print", &format!("{PRINT_DEVICES} >printed"))],
        &[
            (&format!("{outer} {inner} print >/dev/null; cat printed"), "[tek410x|/xterm|xterm]"),
            (
                &format!("{outer} env GNUTERM=qt {inner} print >/dev/null; cat printed"),
                "[qt|/xterm|xterm]",
            ),
            (&format!("{outer} tekwrap --plots off print >/dev/null; cat printed"), "[||]"),
        ],
    );
}

#[test]
fn gnuplot_gets_the_terminal_that_suits_it_wherever_it_is_started() {
    let gnuplot =
        r#"[ "$1" = -d ] && echo 6.0 sixelgd tek410x tek40xx || echo "[${GNUTERM% size*}]$*""#;
    assert_outputs(
        &[("gnuplot", gnuplot)],
        &[
            ("tekwrap --graphics kitty bin/gnuplot", "[sixelgd truecolor scroll]"),
            ("tekwrap --graphics kitty sh -c 'gnuplot a -b'", "[sixelgd truecolor scroll]a -b"),
            ("tekwrap --graphics braille gnuplot", "[tek410x]"),
            ("tekwrap --graphics braille sh -c gnuplot", "[tek410x]"),
            ("tekwrap --emulate vt100 gnuplot", "[tek40xx]"),
            ("GNUTERM=qt tekwrap gnuplot", "[qt]"),
            ("tekwrap sh -c 'GNUTERM=qt gnuplot'", "[qt]"),
            ("tekwrap sh -c 'unset GNUTERM; gnuplot'", "[]"),
            ("tekwrap --plots vectors sh -c 'TMUX=x gnuplot'", "[dumb]"),
            ("tekwrap --plots vectors sh -c 'XTERM_VERSION=x gnuplot'", "[]"),
            ("XDG_STATE_HOME=/dev/null/no tekwrap --graphics braille gnuplot", "[tek410x]"),
        ],
    );
}

#[test]
fn a_multiplexer_inherits_nothing_that_it_would_garble() {
    assert_outputs(
        &[("tmux", PRINT_DEVICES), ("screen", PRINT_DEVICES)],
        &[
            ("tekwrap --plots vectors tmux", "[dumb||]"),
            ("tekwrap --plots vectors sh -c tmux", "[dumb||]"),
            ("tekwrap --plots pixels sh -c screen", "[dumb||]"),
            ("PGPLOT_DEV=/xw GNUTERM=qt tekwrap sh -c tmux", "[qt|/xw|]"),
        ],
    );
}

#[test]
fn a_launcher_keeps_the_status_and_stands_only_for_what_is_there() {
    assert_outputs(
        &[("tmate", "exit 7")],
        &[
            ("tekwrap sh -c 'tmate; echo $?'", "7"),
            (
                "tekwrap sh -c 'rm bin/tmate; PATH=${PATH%%:*}; tmate; echo $?'",
                "tekwrap: tmate: command not found\n127",
            ),
            (
                "t=$(command -v tekwrap); PATH=$PWD/bin $t /bin/sh -c 'command -v gnuplot || echo none'",
                "none",
            ),
        ],
    );
}

#[test]
fn a_wrapper_that_looks_for_the_next_of_its_name_does_not_loop() {
    let wrapper = r#"IFS=:; for folder in $PATH; do
        [ "$folder" != "$PWD/bin" ] && [ -x "$folder/octave" ] && exec "$folder/octave"; done"#;
    let line =
        "mkdir real; cp bin/real real/octave; PATH=$PWD/bin:$PWD/real:$PATH tekwrap sh -c octave";
    assert_eq!(output(&[("octave", wrapper), ("real", "echo real")], line), "real");
}

#[test]
fn iraf_gets_a_term_that_it_knows_unless_the_user_has_chosen() {
    let iraf = [("irafcl", "echo $TERM")];
    for line in ["tekwrap irafcl", "tekwrap sh -c irafcl"] {
        assert!(["xgterm", "xterm"].contains(&&*output(&iraf, line)), "{line}");
    }
    assert_outputs(
        &iraf,
        &[
            ("tekwrap --set term=xterm-color irafcl", "xterm-color"),
            ("tekwrap sh -c 'TERM=xterm-color irafcl'", "xterm-color"),
            ("tekwrap --plots off irafcl", "xterm-256color"),
        ],
    );
}

#[test]
fn matplotlib_is_given_a_backend_only_if_one_is_installed() {
    let install = "mkdir -p lib/python3.12/site-packages/kitcat; ";
    let only_ours = "t=$(command -v tekwrap); PATH=$PWD/bin; ";
    assert_outputs(
        &[("python3", "echo \"[$MPLBACKEND]\"")],
        &[
            (&format!("{install}{only_ours}$t python3"), "[module://kitcat]"),
            (&format!("{install}{only_ours}MPLBACKEND=agg $t python3"), "[agg]"),
            (&format!("{install}{only_ours}$t --plots off python3"), "[]"),
        ],
    );
}

#[test]
#[ignore = "needs python3"]
fn a_python_without_the_backend_is_not_told_to_use_it() {
    let mut host = host_with(&[]);
    host.sandbox.require("python3");
    host.sandbox.output("mkdir -p with/kitcat own; echo 'ran = 1' >own/sitecustomize.py");
    let ask = "python3 -c 'import os, sitecustomize as s; print(os.getenv(\"MPLBACKEND\"), s.ran)'";
    let script = format!("{ask}; JPY_PARENT_PID=1 {ask}; {ask} | cat; rm -r with; {ask}");
    host.sandbox.write("child.sh", script);
    host.start("PYTHONPATH=$PWD/with:$PWD/own tekwrap sh child.sh").finish();
    assert_eq!(host.display.text().trim(), "module://kitcat 1\nNone 1\nNone 1\nNone 1");
}

#[test]
fn ssh_gets_its_arguments_untouched_unless_plots_is_given_for_a_login() {
    let ssh = r#"[ "$1" = -G ] && exec cat settings; echo "$# $1 $2""#;
    assert_outputs(
        &[("ssh", ssh)],
        &[
            ("tekwrap ssh far", "1 far"),
            ("echo 'plots = \"pixels\"' >c.toml; tekwrap --config c.toml ssh far", "1 far"),
            ("tekwrap --plots off ssh far", "1 far"),
            ("tekwrap --plots auto ssh far ls", "2 far ls"),
            ("echo ls | tekwrap --plots auto ssh far", "1 far"),
            ("echo remotecommand tmux >settings; tekwrap --plots auto ssh far", "1 far"),
            ("tekwrap --plots auto ssh far", "3 -t far"),
        ],
    );
}

#[test]
#[ignore = "needs zsh, fish and tcsh"]
fn every_shell_at_the_far_end_passes_the_variables_on() {
    for shell in ["sh", "bash", "zsh", "fish", "tcsh"] {
        host_with(&[]).sandbox.require(shell);
        let ssh = format!(
            r#"[ "$1" = -G ] || exec env -i PATH="$PATH" HOME="$PWD" SHELL=login PLPLOT_DEV=own {shell} -c "$3""#
        );
        let login = format!("printf %s \"$*\"; {PRINT_DEVICES}");
        let programs =
            [("ssh", &*ssh), ("login", &*login), ("gnuplot", "echo gnuplot 6.0 patchlevel 2")];
        let shown = output(&programs, "tekwrap --plots pixels ssh far");
        assert_eq!(shown, "-l[sixelgd truecolor scroll|/xterm|own]", "{shell}");
    }
}

/// The curve spans its frame.
fn shows_blue_sine(display: &Display) -> Check {
    let ink = display.pixels().ink(|[red, _, blue]| blue.saturating_sub(red) > 40);
    let bounds: Vec<_> = ink.figures(10).iter().filter_map(Ink::bounds).collect();
    ensure(bounds.len() == 1, format!("the curves are {bounds:?} in\n{}", display.text()))?;
    ink.traces(&Shape::wave(f64::sin), bounds[0], 4)
}

#[test]
#[ignore = "needs gnuplot"]
fn gnuplot_plots_in_a_wrapped_shell() {
    let mut host = host_with(&[]);
    host.sandbox.require("gnuplot");
    host.wrap_with("--graphics kitty", &format!("gnuplot -e \"{SINE}\""))
        .wait_until(shows_blue_sine);

    let mut host = host_with(&[]);
    host.wrap_with("--graphics braille", "gnuplot -e \"set title 'Legible'; plot x\"").finish();
    assert!(host.display.has_braille() && host.display.text().contains("Legible"));
}

#[test]
#[ignore = "needs octave and gnuplot"]
fn octave_plots_through_gnuplot() {
    let mut host = host_with(&[]);
    host.sandbox.require("octave-cli");
    let plot = "x = -10:.05:10; plot(x, sin(x), 'b', 'linewidth', 2); drawnow; input('');";
    host.wrap_with("--graphics kitty", &format!("octave-cli -q --eval \"warning off; {plot}\""));
    host.wait_until(shows_blue_sine);
}

#[test]
#[ignore = "needs maxima and gnuplot"]
fn maxima_plots_through_gnuplot_even_when_vectors_are_preferred() {
    let mut host = host_with(&[]);
    host.sandbox.require("maxima");
    host.wrap_with("--graphics kitty --plots vectors", "maxima -q").wait_for("(%i1)");
    host.send("plot2d(sin(x), [x, -10, 10])$\r").wait_until(shows_blue_sine);
}

#[test]
#[ignore = "needs gnuplot, ssh and sshd"]
fn gnuplot_plots_at_the_far_end_of_a_login() {
    let mut host = host_with(&[]);
    host.sandbox.require("gnuplot");
    host.sandbox.write("sine.gp", SINE);
    let mut server = Sshd::listen(&host.sandbox);
    host.start(&format!("exec tekwrap --graphics kitty --plots auto {}", Sshd::SSH));
    server.accept();
    host.send("gnuplot ~/sine.gp\r").wait_until(shows_blue_sine);
    assert_eq!(host.send("exit 3\r").finish(), 3);
}

#[test]
#[ignore = "needs bash"]
fn a_login_bash_keeps_the_launchers_though_its_profile_resets_the_path() {
    let mut host = host_with(&[("gnuplot", "")]);
    host.sandbox.write(".profile", "PATH=/usr/bin:/bin PS1=prompt:");
    host.start("PATH=$PWD/bin:$PATH SHELL=$(command -v bash) exec tekwrap -l").wait_for("prompt:");
    host.send("{ command -v gnuplot; printenv PROMPT_COMMAND; } >found; exit\r").finish();
    let found = host.sandbox.text("found");
    assert!(found.contains("/tekwrap/plots/") && found.ends_with("/gnuplot\n"), "{found}");
}
