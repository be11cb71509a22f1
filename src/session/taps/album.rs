//! Writes each finished picture into a folder.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::export::Format;
use crate::failure::Failure;
use crate::files;
use crate::picture::{Picture, PictureId, Theme, Zoom};
use crate::terminal::Terminal;

/// An instrument never says that its page is done. It just stops.
const QUIET_TIME: Duration = Duration::from_secs(2);
const PREFIX: &str = "picture-";

pub struct Album {
    folder: PathBuf,
    theme: Theme,
    last_number: usize,
    /// Each picture that has been dealt with, whether or not it could be written.
    done: BTreeMap<PictureId, Entry>,
    /// The page that may still be drawn on, how far it has got, and when it got there.
    growing: Option<((PictureId, usize), Instant)>,
    has_failed: bool,
    trouble: Option<String>,
}

struct Entry {
    length: usize,
    /// With the time at which we wrote it.
    file: Option<(PathBuf, SystemTime)>,
}

impl Album {
    /// Makes the folder. The numbers go on from the highest that is there.
    pub fn open(folder: &Path, theme: Theme) -> Result<Self, Failure> {
        let open = || {
            fs::create_dir_all(folder)?;
            files::draft(&folder.join(PREFIX), &[], None)?;
            let numbers = fs::read_dir(folder)?.filter_map(|entry| {
                let name = entry.ok()?.file_name();
                name.to_str()?.strip_prefix(PREFIX)?.split('.').next()?.parse::<u32>().ok()
            });
            Ok((fs::canonicalize(folder)?, numbers.max().unwrap_or(0) as usize))
        };
        let (folder, last_number) = open().map_err(|error| {
            Failure::io(format!("cannot save pictures in {}", folder.display()), &error)
        })?;
        Ok(Self {
            folder,
            theme,
            last_number,
            done: BTreeMap::new(),
            growing: None,
            has_failed: false,
            trouble: None,
        })
    }

    /// When to [`follow`](Self::follow) again, even if nothing has come.
    pub fn deadline(&self) -> Option<Instant> {
        self.growing.map(|(_, since)| since + QUIET_TIME)
    }

    /// Saves what is finished, or with `is_last` whatever there is.
    pub fn follow(&mut self, terminal: &Terminal, is_last: bool) {
        let (store, page) = (terminal.pictures(), terminal.pages().current_id());
        let is_new = |(id, picture): &(PictureId, &Picture)| {
            self.done.get(id).is_none_or(|entry| entry.length != picture.state().0)
        };
        let news: Vec<_> = store.listed().filter(is_new).collect();
        let growing = self.growing.take();
        for (id, picture) in news {
            let extent = (id, picture.state().0);
            if id == page && !is_last {
                let since = growing
                    .filter(|&(known, _)| known == extent)
                    .map_or_else(Instant::now, |(_, since)| since);
                // Waiting would number it after the pictures that came later.
                if since.elapsed() < QUIET_TIME && store.latest() == Some(id) {
                    self.growing = Some((extent, since));
                    continue;
                }
            }
            if is_last || picture.as_drawing().is_some() || !terminal.is_growing(id) {
                let sheet = Format::Png.sheet_of_picture(
                    picture,
                    Zoom::WHOLE_PAGE,
                    self.theme,
                    terminal.emulation(),
                );
                self.save(extent, &Format::Png.encode(&sheet));
                self.done.retain(|&id, _| store.get(id).is_some());
            }
        }
    }

    pub fn take_trouble(&mut self) -> Option<String> {
        self.trouble.take()
    }

    /// A page that has grown after a pause is brought up to date, unless another has touched its file.
    fn save(&mut self, (id, length): (PictureId, usize), contents: &[u8]) {
        let written_at = |path: &Path| fs::metadata(path).and_then(|file| file.modified()).ok();
        let earlier = self
            .done
            .remove(&id)
            .filter(|entry| entry.length < length)
            .and_then(|entry| entry.file);
        let own =
            earlier.filter(|(path, time)| written_at(path) == Some(*time)).map(|(path, _)| path);
        let written =
            files::draft(&self.folder.join(PREFIX), contents, None).and_then(|draft| match own {
                Some(path) => draft.persist(&path).map(|_| path).map_err(|error| error.error),
                None => {
                    let name = |step| format!("{PREFIX}{:04}.png", self.last_number + step);
                    let name = files::keep_under_free_name(draft, &self.folder, name)?;
                    self.last_number += 1;
                    Ok(self.folder.join(name))
                }
            });
        if let Err(error) = &written
            && !std::mem::replace(&mut self.has_failed, true)
        {
            self.trouble = Some(
                Failure::io(format!("cannot save a picture in {}", self.folder.display()), error)
                    .to_string(),
            );
        }
        let file = written.ok().and_then(|path| written_at(&path).map(|time| (path, time)));
        self.done.insert(id, Entry { length, file });
    }
}
