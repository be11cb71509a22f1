//! Reads what `script` writes: a log with a line of its own at each end, and a file of timings.

use std::time::Duration;

use super::{Change, Event, Recording, ScreenSize};

const HEADER: &[u8] = b"Script started on ";
const FOOTER: &[u8] = b"\nScript done on ";

/// One line of a timing file.
enum Entry {
    Output(usize),
    Input(usize),
    Resize(ScreenSize),
    Other,
}

/// Takes `script`'s own lines off `log`, and returns the size of the screen if they give it.
pub fn unwrap_log(log: &mut Vec<u8>) -> Option<ScreenSize> {
    let header_length = 1 + memchr::memchr(b'\n', log).filter(|_| log.starts_with(HEADER))?;
    let header = String::from_utf8_lossy(&log[..header_length]).into_owned();
    if let Some(footer) = memchr::memmem::rfind(log, FOOTER)
        && memchr::memchr_iter(b'\n', &log[footer + 1..]).count() <= 1
    {
        log.truncate(footer.max(header_length));
    }
    log.drain(..header_length);
    size_in(&header, "COLUMNS=", "LINES=")
}

pub fn is_timing_file(file: &[u8]) -> bool {
    // `script` writes microseconds, which tells its files from a table of measurements.
    let has_microseconds = |line: &str| {
        let delay = line.split(' ').find(|field| field.contains('.'));
        delay.and_then(|delay| delay.split_once('.')).is_some_and(|(_, digits)| digits.len() == 6)
    };
    let is_entry = |line| has_microseconds(line) && parse_entry(line).is_some();
    str::from_utf8(file).is_ok_and(|text| lines(text).next().is_some() && lines(text).all(is_entry))
}

/// `log` has been unwrapped. An error is the number of a line of `timings` that is not one.
pub fn read_timed(mut log: &[u8], timings: &[u8]) -> Result<Recording, usize> {
    let timings = String::from_utf8_lossy(timings);
    let entries = timings.trim_start_matches('\u{feff}').lines().zip(1..);
    let entries: Vec<_> = entries
        .filter(|(line, _)| !line.trim().is_empty())
        .map(|(line, number)| parse_entry(line.trim()).ok_or(number))
        .collect::<Result<_, usize>>()?;
    let output_length = |(_, entry): &(_, Entry)| if let Entry::Output(n) = entry { *n } else { 0 };
    // With `script -B` the keys are in the same log.
    let has_input = entries.iter().map(output_length).fold(0, usize::saturating_add) < log.len();

    let (mut events, mut time) = (Vec::new(), Duration::ZERO);
    for (delay, entry) in entries {
        time = time.saturating_add(delay);
        let mut take = |count: usize| log.split_off(..count.min(log.len())).unwrap_or_default();
        match entry {
            Entry::Output(count) => {
                events.push(Event { time, change: Change::Output(take(count).to_vec()) })
            }
            Entry::Input(count) if has_input => _ = take(count),
            Entry::Resize(size) => events.push(Event { time, change: Change::Resize(size) }),
            Entry::Input(_) | Entry::Other => {}
        }
    }
    events.push(Event { time, change: Change::Output(log.to_vec()) });
    Ok(Recording { events, ..Recording::default() })
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// `DELAY COUNT`, or in the newer format the same after a letter for the kind.
fn parse_entry(line: &str) -> Option<(Duration, Entry)> {
    let (kind, rest) = match line.split_once(' ')? {
        (kind @ ("O" | "I" | "H" | "S"), rest) => (kind, rest),
        _ => ("O", line),
    };
    let (delay, detail) = rest.split_once(' ')?;
    let entry = match kind {
        "O" => Entry::Output(detail.parse().ok()?),
        "I" => Entry::Input(detail.parse().ok()?),
        "S" => size_in(detail, "COLS=", "ROWS=").map_or(Entry::Other, Entry::Resize),
        _ => Entry::Other,
    };
    Some((Duration::try_from_secs_f64(delay.parse().ok()?).ok()?, entry))
}

fn size_in(text: &str, cols_key: &str, rows_key: &str) -> Option<ScreenSize> {
    let number = |key: &str| {
        let value = text.rsplit_once(key)?.1.trim_start_matches('"');
        let digits = value.split(|character: char| !character.is_ascii_digit()).next()?;
        digits.parse().ok().filter(|&side| side > 0)
    };
    Some(ScreenSize { cols: number(cols_key)?, rows: number(rows_key)? })
}
