//! What the user is told of a transfer.

use std::time::Duration;

use crate::kermit::{Outcome, Progress};

const BAR: u64 = 10;
const MAX_NAME: usize = 18;

pub fn progress(progress: &Progress, elapsed: Duration) -> String {
    let Progress { name, size, bytes, .. } = progress;
    let name: String = name.chars().take(MAX_NAME).collect();
    let done = match *size {
        Some(size) => {
            let filled = (BAR * bytes).checked_div(size).unwrap_or(BAR).min(BAR) as usize;
            format!(
                "[{:1$}] {2} of {3}",
                "#".repeat(filled),
                BAR as usize,
                amount(*bytes.min(&size)),
                amount(size)
            )
        }
        None => amount(*bytes),
    };
    format!("{name} {done}, {}; Esc cancels", pace(progress, elapsed))
}

/// `verb` is "Sent" or "Received".
pub fn outcome(outcome: &Outcome, verb: &str, progress: &Progress, elapsed: Duration) -> String {
    let files = match outcome.as_deref() {
        Err(reason) if reason.contains("retries") => {
            return format!("Kermit stopped: {reason}; try kermit.packet-length=500");
        }
        Err(reason) => return format!("Kermit stopped: {reason}"),
        Ok([name]) => name.clone(),
        Ok(names) => format!("{} files", names.len()),
    };
    format!("{verb} {files}: {}, {}", amount(progress.total_bytes), pace(progress, elapsed))
}

fn pace(&Progress { total_bytes, retries, .. }: &Progress, elapsed: Duration) -> String {
    let rate = total_bytes as f64 / elapsed.as_secs_f64().max(1e-3);
    format!(
        "{}/s, {retries} {}",
        amount(rate as u64),
        if retries == 1 { "retry" } else { "retries" }
    )
}

fn amount(bytes: u64) -> String {
    match bytes {
        ..10_000 => format!("{bytes} B"),
        10_000..10_000_000 => format!("{} kB", bytes / 1000),
        _ => format!("{} MB", bytes / 1_000_000),
    }
}
