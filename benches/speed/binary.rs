//! The release binary beside its peers. A peer that is not installed is left out.

use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::host::Host;
use crate::table::{self, median, milliseconds, rate, row};
use crate::workloads;

pub const TEKWRAP: &str = env!("CARGO_BIN_EXE_tekwrap");
/// Each runs the script `child.sh`.
pub const WRAPPERS: [(&str, &[&str]); 4] = [
    ("tekwrap", &[TEKWRAP, "sh", "child.sh"]),
    ("tmux", &["tmux", "-u", "-S", "tmux.socket", "-f", "/dev/null", "new-session", "sh child.sh"]),
    ("screen", &["screen", "-U", "-c", "/dev/null", "sh", "child.sh"]),
    ("script", &["script", "-qc", "sh child.sh", "/dev/null"]),
];
const READY: &str = "@&!%";
pub const END: &str = "~!$~";

pub fn run() {
    for (name, line) in workloads::TEXTS {
        row(&format!("Text: {name}"), || throughput(workloads::repeat(line, 8 << 20)));
    }
    row("Keystroke to echo", || compare(&WRAPPERS[..2], echo, milliseconds));
    row("Start to first output", || compare(&WRAPPERS[..2], start, milliseconds));
    row("Ctrl-C to the end of a flood", || compare(&WRAPPERS[..2], interrupt, milliseconds));
    let tek2plot = ["tek2plot", "-T", "png", "--bitmap-size", "1024x1024", "input"];
    row("1,000,000 vectors to PNG, 10-bit", || render(workloads::vectors(1_000_000), &tek2plot));
    for (count, name, step) in
        [(1_000_000, "1,000,000", 40), (1_000_000, "1,000,000", 160), (100_000, "100,000", 40)]
    {
        row(&format!("{name} vectors to PNG, 12-bit, steps up to {step}"), || {
            render(workloads::fine_vectors(count, step), &tek2plot)
        });
    }
    row("A gnuplot page to PNG", || render(workloads::gnuplot_page(), &tek2plot));
    row("A page's last byte to the host's, Kitty", || page_latency("kitty"));
    row("A page's last byte to the host's, Sixel", || page_latency("sixel"));
    row("1600x1200 Sixel to PNG", || {
        render(workloads::sixel(1600, 1200, 0), &["sixel2png", "-i", "input", "-o", "peer.png"])
    });
    row("640x480 Sixel animation", animation);
    row("Kermit: receiving 20 MB", || kermit("gkermit -i -s input", "\x1di\r"));
    row("Kermit: sending 20 MB", || kermit("gkermit -i -r", "\x1djinput\r"));
    row("A gnuplot page", page_size);
    row("Idle", idle);
    row("Most memory for text", text_memory);
}

fn is_installed(program: &str) -> bool {
    Command::new("sh").args(["-c", "command -v \"$0\"", program]).output().unwrap().status.success()
}

pub fn compare(
    rivals: &[(&str, &[&str])],
    measure: impl Fn(&[&str]) -> Duration,
    show: impl Fn(f64) -> String,
) -> String {
    let rivals: Vec<_> =
        rivals.iter().copied().filter(|(_, command)| is_installed(command[0])).collect();
    table::compare(&rivals, |command| measure(command), show)
}

/// Starts `command` around a child that runs `script` after a key, and then waits for another.
pub fn ready(command: &[&str], script: &str) -> Host {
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
    compare(&WRAPPERS, measure, rate(text.len()))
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

fn interrupt(command: &[&str]) -> Duration {
    let mut host = ready(command, "trap : INT; yes flood");
    host.time("\r", "flood");
    let started = Instant::now();
    while started.elapsed() < Duration::from_millis(100) {
        host.read();
    }
    host.time("\x03", END)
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
        milliseconds,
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

/// Beside G-Kermit itself, whose pty socat joins to the far one.
fn kermit(far_end: &str, keys: &str) -> String {
    if !is_installed("gkermit") {
        return "needs gkermit | ".to_owned();
    }
    let contents = workloads::photograph(4000, 1667, 0);
    fs::write("input", &contents).unwrap();
    let ours = || {
        let mut host = ready(WRAPPERS[0].1, far_end);
        host.time("\r", "KERMIT READY");
        let time = host.time(keys, END);
        assert!(host.count("Kermit stopped") == 0);
        time
    };
    let theirs = || {
        let near_end = if far_end.ends_with("-r") { "-s input" } else { "-r" };
        let ends = [format!("gkermit -q -i {near_end}"), far_end.to_owned()]
            .map(|end| format!("EXEC:{end},pty,rawer"));
        table::time(|| {
            assert!(
                Command::new("socat")
                    .arg("-t0")
                    .args(ends)
                    .stderr(Stdio::null())
                    .status()
                    .unwrap()
                    .success()
            )
        })
    };
    let rivals: [(_, &dyn Fn() -> Duration); 2] = [("tekwrap", &ours), ("G-Kermit", &theirs)];
    table::compare(&rivals, |transfer| transfer(), rate(contents.len()))
}

/// The page is written whole, and so its first byte comes with its last.
fn page_latency(graphics: &str) -> String {
    fs::write("input", workloads::gnuplot_page()).unwrap();
    let script = "page=$(cat input); for turn in 1 2 3 4 5 6 7 8 9; do printf '%s\\n<%s>' \"$page\" $turn; read key; done";
    let mut host = ready(&[TEKWRAP, "--graphics", graphics, "sh", "child.sh"], script);
    let times = (1..=9).map(|turn| {
        std::thread::sleep(Duration::from_millis(200));
        host.time("\r", &format!("<{turn}>")).as_secs_f64()
    });
    let time = median(times.collect());
    host.time("\r", END);
    format!("{:.1} ms | ", 1e3 * time)
}

fn page_size() -> String {
    fs::write("input", workloads::gnuplot_page()).unwrap();
    let mut host = ready(WRAPPERS[0].1, "cat input");
    host.time("\r", END);
    format!("{:.0} KB to the host | ", host.received.len() as f64 / 1e3)
}

/// A number from Linux's `/proc`.
fn status_field(folder: &str, name: &str) -> u64 {
    let status = fs::read_to_string(format!("{folder}/status")).unwrap();
    let number = |line: &str| line.strip_prefix(name)?.split_whitespace().next()?.parse().ok();
    status.lines().find_map(number).unwrap()
}

pub fn megabytes(host: &Host, name: &str) -> f64 {
    status_field(&format!("/proc/{}", host.process_id()), name) as f64 / 1e3
}

fn idle() -> String {
    let mut host = ready(WRAPPERS[0].1, "true");
    let switches_after = |pause| {
        std::thread::sleep(Duration::from_secs(pause));
        let threads = fs::read_dir(format!("/proc/{}/task", host.process_id())).unwrap();
        let folders = threads.map(|thread| thread.unwrap().path().display().to_string());
        folders.map(|folder| status_field(&folder, "voluntary_ctxt_switches:")).sum::<u64>()
    };
    let (before, after, resident) =
        (switches_after(1), switches_after(3), megabytes(&host, "VmRSS:"));
    host.time("\r", END);
    format!("{} wake-ups in 3 s, {resident:.1} MB resident | ", after - before)
}

fn text_memory() -> String {
    let [little, much] = [8, 80].map(|size| {
        fs::write("input", workloads::repeat(workloads::TEXTS[0].1, size << 20)).unwrap();
        let mut host = ready(WRAPPERS[0].1, "cat input");
        host.time("\r", END);
        megabytes(&host, "VmHWM:")
    });
    format!("{little:.1} MB for 8 MB, {much:.1} MB for 80 MB | ")
}
