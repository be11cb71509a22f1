//! The private folder where parcels wait for a terminal that attaches later.
//!
//! It is shared with the filter, and holds the script `send`, the file `last` with the number of
//! the latest id, and a file `SERVER.ID` for each parcel. The script keeps it small.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use etcetera::BaseStrategy;

use crate::sys;

pub const SEND: &str = include_str!("send.sh");

#[derive(Clone)]
pub struct Spool {
    folder: PathBuf,
}

impl Spool {
    pub fn open() -> Option<Self> {
        let folder = etcetera::choose_base_strategy().ok()?.cache_dir().join("tekwrap/spool");
        sys::fs::create_private_folder(&folder).ok()?;
        sys::fs::make_private(&folder).ok()?;
        let spool = Self { folder };
        if !fs::read(spool.folder.join("send")).is_ok_and(|script| script == SEND.as_bytes()) {
            spool.write("send", SEND.as_bytes()).ok()?;
        }
        Some(spool)
    }

    /// The file is private, and no script sees a part of it.
    fn write(&self, name: &str, contents: &[u8]) -> io::Result<()> {
        let mut file = tempfile::NamedTempFile::new_in(&self.folder)?;
        file.write_all(contents)?;
        Ok(file.persist(self.folder.join(name)).map(drop)?)
    }

    pub fn last_number(&self) -> Option<u32> {
        fs::read_to_string(self.folder.join("last")).ok()?.trim().parse().ok()
    }

    pub fn set_last_number(&self, number: u32) {
        // Without it, ids are only more likely to collide.
        let _ = self.write("last", format!("{number}\n").as_bytes());
    }

    /// A parcel that cannot be kept or sent is lost, and its place stays blank.
    pub fn keep(&self, id: u32, parcel: &[u8], sends_it: bool) {
        let name = format!("{}.{id}", server());
        if self.write(&name, parcel).is_ok() {
            let mut script = Command::new("sh");
            script
                .arg(self.folder.join("send"))
                .args([if sends_it { "one" } else { "keep" }, &name]);
            let _ =
                script.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status();
        }
    }
}

/// The multiplexer's process id, as the scripts find it.
fn server() -> String {
    let field = |name, separator, index| {
        Some(std::env::var(name).ok()?.split(separator).nth(index)?.to_owned())
    };
    field("TMUX", ',', 1).or_else(|| field("STY", '.', 0)).unwrap_or("other".to_owned())
}
