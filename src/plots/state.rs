//! Where our helpers are kept. They outlast a session, because what it started may.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;

use crate::sys;

const ROOT: &str = "tekwrap/plots";

/// The place for something that is wholly determined by `key`, and so never has to be replaced.
/// There is none under another user's home, whose owner could change what we then run.
pub fn place(kind: &str, key: impl Hash) -> Option<PathBuf> {
    let root = etcetera::choose_base_strategy().ok()?.state_dir()?.join(ROOT);
    root.ancestors().find(|folder| folder.exists()).filter(|folder| sys::fs::is_own(folder))?;
    sys::fs::create_private_folder(&root).ok()?;
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    Some(root.join(format!("{kind}-{:016x}", hasher.finish())))
}

/// A folder that `fill` has filled, now or earlier. It appears whole or not at all.
pub fn folder(
    kind: &str,
    key: impl Hash,
    fill: impl FnOnce(&Path) -> std::io::Result<()>,
) -> Option<PathBuf> {
    let folder = place(kind, key)?;
    if !folder.is_dir() {
        let draft = tempfile::tempdir_in(folder.parent()?).ok()?;
        fill(draft.path()).ok()?;
        // This fails if another tekwrap was quicker.
        let _ = fs::rename(draft.path(), &folder);
    }
    folder.is_dir().then_some(folder)
}

pub fn is_our_folder(folder: &Path) -> bool {
    folder.parent().is_some_and(|parent| parent.ends_with(ROOT))
}
