//! With tmux as the host: its history, and full-screen programs wrapped against bare.

use crate::support::sandbox::Sandbox;
use crate::support::tmux::Tmux;
use crate::support::{counts_to, eventually};

#[test]
#[ignore = "needs tmux"]
fn each_line_is_in_the_history_once() {
    let tmux = Tmux::run(&Sandbox::new(), "seq 10; tekwrap seq 11 1500; echo finished");
    tmux.wait_for("finished");
    counts_to(1500, &tmux.lines()).unwrap();
}

#[test]
#[ignore = "needs tmux"]
fn each_line_is_in_the_history_once_across_resizes() {
    let sizes = [(60, 12), (100, 40), (30, 40), (80, 24)];
    let mut script = "seq 300; echo start\n".to_owned();
    for (step, (cols, rows)) in (1..).zip(sizes) {
        script += &format!("until [ \"$(stty size)\" = '{rows} {cols}' ]; do sleep 0.02; done\n");
        script += &format!("seq {} {}; echo at {cols}x{rows}\n", step * 300 + 1, step * 300 + 300);
    }
    let sandbox = Sandbox::new();
    let tmux = Tmux::run(sandbox.write("child.sh", script), "tekwrap sh child.sh; echo finished");
    tmux.wait_for("start");
    for (cols, rows) in sizes {
        tmux.resize(cols, rows);
        tmux.wait_for(&format!("at {cols}x{rows}"));
    }
    tmux.wait_for("finished");
    counts_to(1500, &tmux.lines()).unwrap();
}

/// The host's lines when 50 long ones were printed before a pager, and 10 after it.
fn lines_around_a_resized_pager() -> Vec<String> {
    let script = r#"
        until_size() { until [ "$(stty size)" = "$1" ]; do sleep 0.02; done; echo "at $1"; }
        printf '%0120d\n' $(seq 50)
        printf '\033[?1049hpager\n'; until_size '12 50'; until_size '30 90'
        printf '\033[?1049l'; printf '%0120d\n' $(seq 51 60)"#;
    let sandbox = Sandbox::new();
    let tmux = Tmux::run(sandbox.write("child.sh", script), "tekwrap sh child.sh; echo finished");
    tmux.wait_for("pager");
    tmux.resize(50, 12);
    tmux.wait_for("at 12 50");
    tmux.resize(90, 30);
    tmux.wait_for("finished");
    tmux.lines()
}

#[test]
#[ignore = "needs tmux"]
fn each_line_is_in_the_history_once_after_a_resize_in_a_pager() {
    let mut lines = lines_around_a_resized_pager();
    // tmux itself breaks the line that lies across the top of the screen.
    lines.retain(|line| line.parse() != Ok(0));
    counts_to(60, &lines).unwrap();
}

#[test]
#[ignore = "needs tmux"]
fn soft_wraps_reach_the_host_after_a_resize_in_a_pager() {
    let lines = lines_around_a_resized_pager();
    for number in 51..=60 {
        assert!(lines.contains(&format!("{number:0120}")), "line {number} is broken in two");
    }
}

/// Runs `command` bare and wrapped. After each step's keys, once its text shows, the cells,
/// colours, cursor and modes must come to be the same.
fn assert_same_as_bare(files: &[(&str, &str)], command: &str, steps: &[(&str, &str)]) {
    let hosts = ["", "tekwrap"].map(|wrapper| {
        let sandbox = Sandbox::new();
        sandbox.require(command.split(' ').next().unwrap());
        for (name, contents) in files {
            sandbox.write(name, contents);
        }
        Tmux::run(&sandbox, &format!("unset TMUX; echo earlier; {wrapper} {command}; echo ended"))
    });
    for (keys, text) in steps {
        hosts.iter().filter(|_| !keys.is_empty()).for_each(|host| host.send(keys));
        eventually(|| {
            hosts.iter().try_for_each(|host| host.shows(text))?;
            let [bare, wrapped] = hosts.each_ref().map(Tmux::snapshot);
            match bare.lines().zip(wrapped.lines()).find(|(bare, wrapped)| bare != wrapped) {
                Some((bare, wrapped)) => {
                    Err(format!("after {keys:?}, bare and wrapped:\n{bare}\n{wrapped}"))
                }
                None => Ok(()),
            }
        });
    }
}

fn source_code() -> String {
    (1..=200).map(|n| format!("int\tvalue{n} = {n}; /* 漢字 e\u{301} */\n")).collect()
}

#[test]
#[ignore = "needs tmux and bash"]
fn bash_looks_as_it_does_bare() {
    let long_line = format!("'echo {}end'", "word ".repeat(30));
    let steps = [
        ("", "bash>"),
        ("'echo héllo 漢字 $((6 * 7))' Enter", "漢字 42"),
        (&long_line, "end"),
        ("C-a M-f ' inserted'", "echo inserted word"),
        ("Enter C-r llo", "reverse-i-search"),
        ("C-e C-u 'seq 40' Enter", "39\n40\nbash>"),
        ("C-l 'echo cleared'", "bash> echo cleared\n\n"),
        ("C-u exit Enter", "ended"),
    ];
    let prompt = r"PS1='\[\e[1;32m\]bash>\[\e[m\] '";
    assert_same_as_bare(&[(".bashrc", prompt)], "bash --rcfile .bashrc", &steps);
}

#[test]
#[ignore = "needs tmux and vim"]
fn vim_looks_as_it_does_bare() {
    let steps = [
        ("", "value20"),
        ("100G", "value100"),
        ("C-e C-e dd O 'typed here' Escape", "typed here"),
        (":vsplit Enter gg", "value1 "),
        (":qa! Enter", "ended"),
    ];
    let files = [("a.c", &*source_code()), ("vimrc", "syntax on\nset number mouse=a bg=dark")];
    assert_same_as_bare(&files, "vim -N -n -i NONE -u vimrc a.c", &steps);
}

#[test]
#[ignore = "needs tmux and less"]
fn less_looks_as_it_does_bare() {
    let steps = [
        ("", "value23"),
        ("Space", "value46"),
        ("Up Up", "value22"),
        ("/value150 Enter", "value170"),
        ("q", "ended"),
    ];
    assert_same_as_bare(&[("a.c", &source_code())], "less a.c", &steps);
}

#[test]
#[ignore = "needs tmux and htop"]
fn htop_looks_as_it_does_bare() {
    // Only what stands still: the id and name of this process, and a blank meter.
    let settings = "fields=0 1\nhide_userland_threads=1\nleft_meters=Blank\nleft_meter_modes=2\nright_meters=Blank\n\
        right_meter_modes=2\n";
    let steps = [("", "Command"), ("F2", "Display options"), ("F10", "Command"), ("q", "ended")];
    assert_same_as_bare(
        &[(".htoprc", settings)],
        &format!("htop -p {}", std::process::id()),
        &steps,
    );
}

#[test]
#[ignore = "needs tmux"]
fn tmux_looks_as_it_does_bare() {
    // The inner server ends with its client, which ends with the pane.
    let settings = "set -g exit-unattached on\nset -g status-right right\n\
        set -g automatic-rename off\nset -g default-command 'PS1=inner: sh'\n";
    let steps = [
        ("", "inner:"),
        ("'seq 50' Enter", "50\ninner:"),
        ("C-b %", "│inner:"),
        ("'seq 100 140' Enter", "│140"),
        ("C-b d", "ended"),
    ];
    let command = "tmux -S inner.socket -f inner.conf new-session -n window";
    assert_same_as_bare(&[("inner.conf", settings)], command, &steps);
}
