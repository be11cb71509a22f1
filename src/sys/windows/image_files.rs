//! Reads a file that the child has named, with the care that a name from anywhere calls for.

use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf, Prefix};

use super::fs::is_device;
use crate::sys::excerpt::{Excerpt, delete_if_temporary};

/// Only a path from a drive's letter. Merely looking at `\\host\share` would log in to that host.
fn local_path(name: &[u8]) -> io::Result<PathBuf> {
    let path = Path::new(str::from_utf8(name).map_err(io::Error::other)?);
    match path.components().next() {
        Some(Component::Prefix(prefix))
            if matches!(prefix.kind(), Prefix::Disk(_)) && !is_device(path) =>
        {
            fs::canonicalize(path)
        }
        _ => Err(io::ErrorKind::PermissionDenied.into()),
    }
}

pub fn read_file(name: &[u8], excerpt: Excerpt) -> io::Result<Vec<u8>> {
    excerpt.read_from(File::open(local_path(name)?)?)
}

pub fn take_temporary_file(name: &[u8], excerpt: Excerpt) -> io::Result<Vec<u8>> {
    let contents = read_file(name, excerpt)?;
    delete_if_temporary(&local_path(name)?, &[&std::env::temp_dir()]);
    Ok(contents)
}

/// The child then falls back on another way.
pub fn take_shared_memory(_: &[u8], _: Excerpt) -> io::Result<Vec<u8>> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_on_a_drive_is_read() {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, "abcdef").unwrap();
        let read = |name: &str| read_file(name.as_bytes(), Excerpt { offset: 1, length: 3 });
        assert_eq!(read(file.path().to_str().unwrap()).unwrap(), b"bcd");
        for name in [r"\\localhost\share\a", "//localhost/share/a", r"\\.\pipe\a", r"C:\NUL", "a"] {
            assert_eq!(read(name).unwrap_err().kind(), io::ErrorKind::PermissionDenied, "{name}");
        }
    }
}
