//! The same session in a real host, bare and wrapped. The bare one is right.
//!
//! `TWIN_SEEDS=100..200` tries other generated sessions than the usual ones.

use std::ops::Range;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::desktop::{Desktop, Terminal};
use crate::support::sandbox::Sandbox;
use crate::support::tmux::Tmux;
use crate::support::{ensure, eventually, poll};

const STEPS: usize = 30;

#[derive(Clone, Copy)]
enum Kind {
    Tmux,
    Kitty,
}

enum RealHost {
    Tmux(Tmux),
    Kitty(Desktop),
}

impl RealHost {
    fn run(kind: Kind, sandbox: &Sandbox, line: &str) -> Self {
        match kind {
            Kind::Tmux => Self::Tmux(Tmux::run(sandbox, line)),
            Kind::Kitty => Self::Kitty(Desktop::run(Terminal::Kitty, sandbox, line)),
        }
    }

    fn send(&self, keys: &str) {
        match self {
            Self::Tmux(tmux) => tmux
                .send(&keys.bytes().fold("-H".to_owned(), |all, byte| format!("{all} {byte:x}"))),
            Self::Kitty(kitty) => kitty.send_to_kitty(keys),
        }
    }

    fn resize(&self, cols: usize, rows: usize) {
        match self {
            Self::Tmux(tmux) => tmux.resize(cols, rows),
            Self::Kitty(kitty) => kitty.resize_kitty(cols, rows),
        }
    }

    /// What a user would copy: the history and the screen, with wrapped rows joined.
    fn text(&self) -> String {
        let text = match self {
            Self::Tmux(tmux) => tmux.lines().join("\n"),
            Self::Kitty(kitty) => kitty.kittys_text("all"),
        };
        Vec::from_iter(text.trim_end().lines().map(str::trim_end)).join("\n")
    }
}

#[derive(Debug)]
enum Step {
    /// Keys that edit the command line.
    Edit(String),
    /// Keys that end in a new prompt.
    Run(String),
    Resize(usize, usize),
}

const WORDS: [&str; 14] = [
    "a",
    "word",
    "some/long/path/name.txt",
    "0123456789012345678901234567890123456789",
    "héllo",
    "漢字",
    "e\u{301}",
    "हिन्दी",
    "தமிழ்நாடு",
    "বাংলা",
    "\u{1112}\u{1161}\u{11ab}",
    "שלום",
    "ภาษา",
    "🙂",
];
/// With the others the line editor garbles or pads a bare line, in ways that depend on the host.
const EDITABLE_WORDS: usize = 5;
const EDITING_KEYS: [&str; 12] = [
    "\x1b[A",
    "\x1b[A\x1b[A",
    "\x1b[B",
    "\x01",
    "\x05",
    "\x1bb",
    "\x1bb\x1bb\x1bb",
    "\x17",
    "\x0b",
    "\x15",
    "\x7f\x7f\x7f",
    "\x19",
];

struct Generator {
    random: TestRng,
    cols: usize,
}

impl Generator {
    fn new(seed: u8) -> Self {
        Self { random: TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]), cols: 75 }
    }

    fn number(&mut self, range: Range<usize>) -> usize {
        self.random.random_range(range)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.number(0..choices.len())]
    }

    fn words(&mut self, choices: &[&'static str], separators: &[&'static str]) -> String {
        (0..self.number(1..12))
            .map(|_| [self.pick(choices), self.pick(separators)].concat())
            .collect()
    }

    /// What the commands print.
    fn file(&mut self) -> String {
        let line = |generator: &mut Self| {
            let pen = generator.pick(&["", "", "\x1b[1;31m", "\x1b[4m", "50%\r"]);
            format!("{pen}{}\x1b[m\n", generator.words(&WORDS, &[" ", " ", ", "]).trim_end())
        };
        let table = "all:\n\tcc -o x x.c\na\tb\t\tc\n";
        (0..self.number(1..12)).map(|_| line(self)).chain([table.to_owned()]).collect()
    }

    fn steps(&mut self) -> Vec<Step> {
        vec![match self.number(0..10) {
            0..=1 => Step::Edit(self.words(&WORDS[..EDITABLE_WORDS], &[" "])),
            2..=4 => Step::Edit((0..self.number(1..4)).map(|_| self.pick(&EDITING_KEYS)).collect()),
            5 => Step::Run("\x01echo \r".to_owned()),
            6 => Step::Run(format!("\x05\x15seq {}\r", self.number(1..60))),
            7..=8 => Step::Run(format!("\x05\x15cat file{}\r", self.number(0..4))),
            _ => return self.resize(),
        }]
    }

    /// bash leaves rubbish of a line that a resize rewraps, so the line is short then.
    fn resize(&mut self) -> Vec<Step> {
        let cols = self.cols;
        while self.cols == cols {
            self.cols = self.number(40..72);
        }
        vec![
            Step::Edit("\x05\x15short line".to_owned()),
            Step::Resize(self.cols, self.number(10..40)),
        ]
    }
}

/// The shell leaves a file when it has dealt with a step, so that the next cannot overtake that.
const BASHRC: &str = r#"PS1='\[\e[32m\]$\[\e[m\] '; HISTFILE=
PROMPT_COMMAND=': >done'; trap ': >done' WINCH; bind -x '"\C-o": : >done'"#;

fn assert_generated_session_is_as_bare(kind: Kind, seed: u8) {
    let mut generator = Generator::new(seed);
    let files: Vec<_> = (0..4).map(|_| generator.file()).collect();
    let twins = ["", "tekwrap"].map(|wrapper| {
        let sandbox = Sandbox::new();
        for (number, file) in files.iter().enumerate() {
            sandbox.write(&format!("file{number}"), file);
        }
        sandbox.write("bashrc", BASHRC);
        (RealHost::run(kind, &sandbox, &format!("{wrapper} bash --rcfile bashrc")), sandbox)
    });
    let mut steps = vec![Step::Resize(75, 20)];
    steps.extend((0..STEPS).flat_map(|_| generator.steps()));
    twins.iter().for_each(|(_, sandbox)| sandbox.wait_for_file("done"));

    for (count, step) in (1..).zip(&steps) {
        for (host, sandbox) in &twins {
            std::fs::remove_file(sandbox.path("done")).unwrap();
            match *step {
                Step::Edit(ref keys) => host.send(&format!("{keys}\x0f")),
                Step::Run(ref keys) => host.send(keys),
                Step::Resize(cols, rows) => host.resize(cols, rows),
            }
        }
        twins.iter().for_each(|(_, sandbox)| sandbox.wait_for_file("done"));
        if let Err(difference) = poll(|| compare(&twins[0].0.text(), &twins[1].0.text())) {
            panic!("seed {seed}, after {:?}:\n{difference}", &steps[..count]);
        }
    }
}

fn compare(bare: &str, wrapped: &str) -> Result<(), String> {
    let same = bare.lines().zip(wrapped.lines()).take_while(|(one, other)| one == other).count();
    let rest =
        |text: &str| Vec::from_iter(text.lines().skip(same.saturating_sub(1)).take(5)).join("\n");
    ensure(bare == wrapped, format!("bare:\n{}\nwrapped:\n{}", rest(bare), rest(wrapped)))
}

fn seeds() -> Range<u8> {
    let chosen = std::env::var("TWIN_SEEDS").unwrap_or("0..4".to_owned());
    let (first, end) = chosen.split_once("..").expect("a range, such as 0..20");
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
#[ignore = "needs tmux and bash"]
fn generated_sessions_in_tmux_are_as_bare() {
    seeds().for_each(|seed| assert_generated_session_is_as_bare(Kind::Tmux, seed));
}

#[test]
#[ignore = "needs Xvfb, kitty and bash"]
fn generated_sessions_in_kitty_are_as_bare() {
    seeds().for_each(|seed| assert_generated_session_is_as_bare(Kind::Kitty, seed));
}

/// Runs `script` in both, and compares what they hold once it has ended.
fn assert_script_is_as_bare(kind: Kind, script: &str) {
    let twins = ["", "tekwrap"].map(|wrapper| {
        let sandbox = Sandbox::new();
        sandbox.write("script", format!("echo ready; read go\n{script}\necho ended; read go"));
        RealHost::run(kind, &sandbox, &format!("{wrapper} bash script"))
    });
    let wait_for = |word| {
        eventually(|| {
            ensure(twins.iter().all(|host| host.text().contains(word)), format!("no {word}"))
        })
    };
    wait_for("ready");
    twins.iter().for_each(|host| host.send("\r"));
    wait_for("ended");
    eventually(|| compare(&twins[0].text(), &twins[1].text()));
}

#[test]
#[ignore = "needs Xvfb, kitty, tmux and bash"]
fn joined_characters_and_a_reset_are_as_bare() {
    for kind in [Kind::Tmux, Kind::Kitty] {
        assert_script_is_as_bare(
            kind,
            "echo '[👨\u{200d}👩\u{200d}👧] [a\u{ad}b] [❤\u{fe0f}] [👍🏽] [🇳🇱] [☰]'",
        );
    }
    assert_script_is_as_bare(Kind::Kitty, r"seq 200; printf '\033c'");
}

#[test]
#[ignore = "needs Xvfb, kitty and bash"]
fn a_long_line_that_was_edited_away_leaves_no_wrap_in_kitty() {
    let long = r"printf '%0100d' 0; sleep 0.2";
    assert_script_is_as_bare(
        Kind::Kitty,
        &format!(r"{long}; printf '\r\033[K\033[A\033[Kshort\n'"),
    );
}
