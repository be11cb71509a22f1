//! A part of a file that the child has named.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

/// A program marks a file that the terminal may delete by this in its path.
const DELETABLE: &str = "tty-graphics-protocol";

/// At most `length` bytes from `offset` on.
#[derive(Clone, Copy)]
pub struct Excerpt {
    pub offset: u64,
    pub length: usize,
}

impl Excerpt {
    pub(super) fn read_from(self, mut file: File) -> io::Result<Vec<u8>> {
        if !file.metadata()?.is_file() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        file.seek(SeekFrom::Start(self.offset))?;
        let mut contents = Vec::new();
        file.take(self.length as u64).read_to_end(&mut contents)?;
        Ok(contents)
    }
}

/// Deletes the file at this canonical path if it is marked for that, and lies in one of `folders`.
pub(super) fn delete_if_temporary(path: &Path, folders: &[&Path]) {
    if path.to_string_lossy().contains(DELETABLE)
        && folders.iter().flat_map(std::fs::canonicalize).any(|folder| path.starts_with(folder))
    {
        let _ = std::fs::remove_file(path);
    }
}
