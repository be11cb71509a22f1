//! Runs the release binary beside its peers, in alternating runs, and prints a table of medians.
//! A peer that is not installed is left out. Arguments choose the rows by a word of their names.

mod host;
mod workloads;

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use host::Host;

const TEKWRAP: &str = env!("CARGO_BIN_EXE_tekwrap");
const RUNS: usize = 5;
/// Each runs the script `child.sh`.
const WRAPPERS: [(&str, &[&str]); 4] = [
    ("tekwrap", &[TEKWRAP, "sh", "child.sh"]),
    ("tmux", &["tmux", "-u", "-S", "tmux.socket", "-f", "/dev/null", "new-session", "sh child.sh"]),
    ("screen", &["screen", "-U", "-c", "/dev/null", "sh", "child.sh"]),
    ("script", &["script", "-qc", "sh child.sh", "/dev/null"]),
];
const READY: &str = "@&!%";
const END: &str = "~!$~";

fn main() {
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(&folder).unwrap();
    let words: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let row = |name: &str, measure: &dyn Fn() -> String| {
        if words.is_empty() || words.iter().any(|word| name.contains(word.as_str())) {
            println!("| {name} | {} |", measure());
        }
    };
    for (name, line) in workloads::TEXTS {
        row(&format!("Text: {name}"), &|| throughput(workloads::repeat(line, 8 << 20)));
    }
    row("Keystroke to echo", &|| {
        compare(&WRAPPERS[..2], echo, |time| format!("{:.2} ms", 1e3 * time))
    });
    row("Start to first output", &|| {
        compare(&WRAPPERS[..2], start, |time| format!("{:.1} ms", 1e3 * time))
    });
    row("1,000,000 vectors to PNG", &|| {
        render(
            workloads::vectors(1_000_000),
            &["tek2plot", "-T", "png", "--bitmap-size", "1024x1024", "input"],
        )
    });
    row("1600x1200 Sixel to PNG", &|| {
        render(workloads::sixel(1600, 1200, 0), &["sixel2png", "-i", "input", "-o", "peer.png"])
    });
    row("640x480 Sixel animation", &animation);
    row("A gnuplot page", &page_size);
    row("Idle", &idle);
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn is_installed(program: &str) -> bool {
    Command::new("sh").args(["-c", "command -v \"$0\"", program]).output().unwrap().status.success()
}

/// tekwrap's figure, and each peer's with how many times faster tekwrap is.
fn compare(
    rivals: &[(&str, &[&str])],
    measure: impl Fn(&[&str]) -> Duration,
    show: impl Fn(f64) -> String,
) -> String {
    let rivals: Vec<_> = rivals.iter().filter(|(_, command)| is_installed(command[0])).collect();
    let mut times = vec![Vec::new(); rivals.len()];
    for _ in 0..RUNS {
        rivals
            .iter()
            .zip(&mut times)
            .for_each(|((_, command), times)| times.push(measure(command).as_secs_f64()));
    }
    let times: Vec<_> = times.into_iter().map(median).collect();
    let peers = rivals
        .iter()
        .zip(&times)
        .skip(1)
        .map(|((name, _), &time)| format!("{name} {} ({:.2}x)", show(time), time / times[0]));
    format!("{} | {}", show(times[0]), peers.collect::<Vec<_>>().join(", "))
}

/// Starts `command` around a child that runs `script` after a key, and then waits for another.
fn ready(command: &[&str], script: &str) -> Host {
    let child = format!(
        "stty -echo; printf '%s' '{READY}'; read key; {script}; printf '\\033[m\\r\\n%s' '{END}'; read key"
    );
    fs::write("child.sh", child).unwrap();
    let mut host = Host::start(command);
    host.wait_for(READY);
    host
}

fn throughput(text: Vec<u8>) -> String {
    fs::write("input", &text).unwrap();
    let measure =
        |command: &[&str]| ready(command, "cat input; printf '\\033[m\\033[2J'").time("\r", END);
    compare(&WRAPPERS, measure, |time| format!("{:.0} MB/s", text.len() as f64 / 1e6 / time))
}

fn echo(command: &[&str]) -> Duration {
    let mut host = ready(command, "stty raw; printf '#'; dd bs=1 count=80 2>/dev/null; stty -raw");
    host.time("\r", "#");
    let keys = ["!", "$", "&", "*"].iter().cycle().take(80);
    let times = keys.map(|key| {
        std::thread::sleep(Duration::from_millis(5));
        host.time(key, key).as_secs_f64()
    });
    let time = median(times.collect());
    host.wait_for(END);
    Duration::from_secs_f64(time)
}

fn start(command: &[&str]) -> Duration {
    let started = Instant::now();
    let mut host = ready(command, "true");
    let time = started.elapsed();
    host.time("\r", END);
    time
}

fn render(input: Vec<u8>, peer: &[&str]) -> String {
    fs::write("input", input).unwrap();
    let measure = |command: &[&str]| {
        let started = Instant::now();
        assert!(
            Command::new(command[0])
                .args(&command[1..])
                .stdout(Stdio::null())
                .status()
                .unwrap()
                .success()
        );
        started.elapsed()
    };
    compare(
        &[("tekwrap", &[TEKWRAP, "render", "input", "-o", "out.png"]), (peer[0], peer)],
        measure,
        |time| format!("{time:.3} s"),
    )
}

fn animation() -> String {
    const FRAMES: usize = 120;
    fs::write(
        "input",
        (0..FRAMES)
            .flat_map(|frame| [b"\x1b[H".to_vec(), workloads::sixel(640, 480, frame)].concat())
            .collect::<Vec<_>>(),
    )
    .unwrap();
    let mut host = ready(WRAPPERS[0].1, "cat input");
    let time = host.time("\r", END).as_secs_f64();
    format!(
        "{:.0} frames a second read, {:.0} shown | ",
        FRAMES as f64 / time,
        host.count("\x1b_Ga=t") as f64 / time
    )
}

fn page_size() -> String {
    let plot = Command::new("gnuplot")
        .args(["-e", "set term xterm; plot sin(x), cos(x) with points, besj0(x)"])
        .output();
    let Ok(plot) = plot else { return "needs gnuplot | ".to_owned() };
    fs::write("input", plot.stdout).unwrap();
    let mut host = ready(WRAPPERS[0].1, "cat input");
    host.time("\r", END);
    format!("{:.0} KB to the host | ", host.received.len() as f64 / 1e3)
}

/// Needs Linux's `/proc`.
fn idle() -> String {
    let mut host = ready(WRAPPERS[0].1, "true");
    let process = format!("/proc/{}", host.process_id());
    let field = |folder: &str, name: &str| {
        let status = fs::read_to_string(format!("{folder}/status")).unwrap();
        status
            .lines()
            .find_map(|line| {
                line.strip_prefix(name)?.split_whitespace().next()?.parse::<u64>().ok()
            })
            .unwrap()
    };
    let switches_after = |pause| {
        std::thread::sleep(Duration::from_secs(pause));
        let threads = fs::read_dir(format!("{process}/task")).unwrap();
        threads
            .map(|thread| {
                field(thread.unwrap().path().to_str().unwrap(), "voluntary_ctxt_switches:")
            })
            .sum::<u64>()
    };
    let (before, after, resident) =
        (switches_after(1), switches_after(3), field(&process, "VmRSS:"));
    host.time("\r", END);
    format!("{} wake-ups in 3 s, {:.1} MB resident | ", after - before, resident as f64 / 1e3)
}
