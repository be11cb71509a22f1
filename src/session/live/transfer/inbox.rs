//! The folder that received files go to. Each gets its name only once it is whole.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::kermit::Folder;
use crate::{files, sys};

pub struct Inbox {
    folder: PathBuf,
    draft: Option<BufWriter<NamedTempFile>>,
}

impl Inbox {
    pub fn open(folder: &Path) -> io::Result<Self> {
        // Our own folder follows the child's.
        let mut inbox = Self { folder: folder.canonicalize()?, draft: None };
        inbox.begin()?;
        inbox.discard();
        Ok(inbox)
    }
}

impl Folder for Inbox {
    fn begin(&mut self) -> io::Result<()> {
        let draft = files::draft(&self.folder.join("file"), &[], None)?;
        self.draft = Some(BufWriter::with_capacity(1 << 16, draft));
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.draft.as_mut().map_or(Ok(()), |draft| draft.write_all(bytes))
    }

    fn discard(&mut self) {
        self.draft = None;
    }

    fn keep(&mut self, name: &str) -> io::Result<String> {
        let draft = self.draft.take().ok_or(io::ErrorKind::NotFound)?.into_inner()?;
        let name = &sys::fs::possible_name(name);
        let (stem, ending) = name.split_at(name.rfind('.').unwrap_or(name.len()));
        let numbered =
            |number| if number == 1 { name.to_owned() } else { format!("{stem}-{number}{ending}") };
        files::keep_under_free_name(draft, &self.folder, numbered)
    }
}
