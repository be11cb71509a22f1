//! Medians of alternating runs, as rows of Markdown.

use std::time::{Duration, Instant};

const RUNS: usize = 7;

/// `measure` gives tekwrap's figure and, after a `|`, the peers'.
pub fn row(name: &str, measure: impl FnOnce() -> String) {
    let words: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    if words.is_empty() || words.iter().any(|word| name.contains(word.as_str())) {
        println!("| {name} | {} |", measure());
    }
}

pub fn time<T>(work: impl FnOnce() -> T) -> Duration {
    let started = Instant::now();
    std::hint::black_box(work());
    started.elapsed()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Each rival's time in seconds.
pub fn race<T>(rivals: &[T], measure: impl Fn(&T) -> Duration) -> Vec<f64> {
    let mut times = vec![Vec::new(); rivals.len()];
    for _ in 0..RUNS {
        for (rival, times) in rivals.iter().zip(&mut times) {
            times.push(measure(rival).as_secs_f64());
        }
    }
    times.into_iter().map(median).collect()
}

/// The first rival's figure, and each other's with how many times faster the first is.
pub fn compare<T>(
    rivals: &[(&str, T)],
    measure: impl Fn(&T) -> Duration,
    show: impl Fn(f64) -> String,
) -> String {
    let times = race(rivals, |(_, rival)| measure(rival));
    let peers = rivals
        .iter()
        .zip(&times)
        .skip(1)
        .map(|((name, _), &time)| format!("{name} {} ({:.1}x)", show(time), time / times[0]));
    format!("{} | {}", show(times[0]), peers.collect::<Vec<_>>().join(", "))
}

pub fn milliseconds(seconds: f64) -> String {
    format!("{:.*} ms", if seconds < 0.002 { 2 } else { 0 }, 1e3 * seconds)
}

pub fn rate(bytes: usize) -> impl Fn(f64) -> String {
    move |seconds| format!("{:.0} MB/s", bytes as f64 / 1e6 / seconds)
}
