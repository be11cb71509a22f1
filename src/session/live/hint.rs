//! Remembers that the user has seen the hint which comes with the first plot.

use std::fs;
use std::path::PathBuf;

use etcetera::BaseStrategy;

fn marker() -> Option<PathBuf> {
    let folders = etcetera::choose_base_strategy().ok()?;
    Some(folders.state_dir().unwrap_or(folders.cache_dir()).join("tekwrap/hint-seen"))
}

pub fn is_due() -> bool {
    !marker().is_some_and(|marker| marker.exists())
}

/// If this fails, the hint only comes again.
pub fn mark_seen() {
    if let Some(marker) = marker() {
        let _ = marker.parent().map(fs::create_dir_all);
        let _ = fs::write(marker, "");
    }
}
