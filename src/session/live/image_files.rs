//! Fetches an image that the child has sent by name, which the setting `images.files` allows.

use crate::graphics::base64::Base64;
use crate::graphics::kitty::{FileRequest, Medium};
use crate::sys::{Excerpt, image_files};

/// `None` whatever went wrong, for the cause is none of the child's business.
pub fn fetch(request: &FileRequest) -> Option<Vec<u8>> {
    let excerpt = Excerpt {
        offset: request.offset(),
        length: request.length().unwrap_or(usize::MAX).min(Base64::MAX_BYTES),
    };
    let read = match request.medium {
        Medium::File => image_files::read_file,
        Medium::TemporaryFile => image_files::take_temporary_file,
        Medium::SharedMemory => image_files::take_shared_memory,
        Medium::Direct => return None,
    };
    read(&request.name, excerpt).ok()
}
