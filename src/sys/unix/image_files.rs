//! Reads a file that the child has named, with the care that a name from anywhere calls for.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use rustix::shm;

use crate::sys::excerpt::{Excerpt, delete_if_temporary};

const SHARED_MEMORY: &str = "/dev/shm";

pub fn read_file(name: &[u8], excerpt: Excerpt) -> io::Result<Vec<u8>> {
    let path = fs::canonicalize(OsStr::from_bytes(name))?;
    let is_of_system = ["/proc", "/sys", "/dev"].iter().any(|folder| path.starts_with(folder));
    if is_of_system && !path.starts_with(SHARED_MEMORY) || !path.is_file() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // In case it has been swapped for a pipe or a link since.
    let flags = libc::O_NONBLOCK | libc::O_NOFOLLOW | libc::O_NOCTTY;
    excerpt.read_from(File::options().read(true).custom_flags(flags).open(path)?)
}

pub fn take_temporary_file(name: &[u8], excerpt: Excerpt) -> io::Result<Vec<u8>> {
    let (contents, path) = (read_file(name, excerpt)?, fs::canonicalize(OsStr::from_bytes(name))?);
    let folders =
        [&std::env::temp_dir(), Path::new("/tmp"), Path::new("/var/tmp"), Path::new(SHARED_MEMORY)];
    delete_if_temporary(&path, &folders);
    Ok(contents)
}

pub fn take_shared_memory(name: &[u8], excerpt: Excerpt) -> io::Result<Vec<u8>> {
    let name = OsStr::from_bytes(name);
    let flags = shm::OFlags::RDONLY | shm::OFlags::from_bits_retain(libc::O_NONBLOCK as _);
    let contents = excerpt.read_from(shm::open(name, flags, shm::Mode::empty())?.into())?;
    let _ = shm::unlink(name);
    Ok(contents)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ALL: Excerpt = Excerpt { offset: 0, length: 99 };

    #[test]
    fn only_a_marked_temporary_file_is_deleted() {
        let folder = tempfile::tempdir().unwrap();
        for (name, stays) in [("plain", true), ("tty-graphics-protocol-1", false)] {
            let path = folder.path().join(name);
            fs::write(&path, "abcdef").unwrap();
            let read =
                take_temporary_file(path.as_os_str().as_bytes(), Excerpt { offset: 1, length: 3 });
            assert_eq!((read.unwrap(), path.exists()), (b"bcd".to_vec(), stays));
        }
    }

    #[test]
    fn a_pipe_a_folder_and_a_link_to_a_device_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        let [pipe, link] = ["pipe", "link"].map(|name| folder.path().join(name));
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        std::os::unix::fs::symlink("/dev/zero", &link).unwrap();
        for path in [&pipe, &link, folder.path()] {
            assert!(read_file(path.as_os_str().as_bytes(), ALL).is_err(), "{path:?}");
        }
    }
}
