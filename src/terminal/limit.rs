//! The bounds on what a stream can make us keep.

use std::fmt;

use crate::graphics::base64::Base64;
use crate::picture::{Animation, Drawing, Raster, Store};
use crate::vt::Screen;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    SixelSize,
    ImageSize,
    ImageData,
    Frames,
    StoredImages,
    Placements,
    PageElements,
    PageHistory,
    /// Only where every image is wanted. Elsewhere old ones make way without a word.
    ImageHistory,
    ControlString,
    Regis,
}

impl Limit {
    /// Those that a child can name by Kitty's ids, on each screen.
    pub const MAX_STORED_IMAGES: usize = 4096;
}

impl fmt::Display for Limit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::SixelSize => {
                write!(out, "a Sixel image exceeds the limit of {0}x{0} pixels", Raster::MAX_SIDE)
            }
            Self::ImageSize => {
                write!(out, "an image exceeds the limit of {0}x{0} pixels", Raster::MAX_SIDE)
            }
            Self::ImageData => {
                write!(out, "an image's data exceeds the limit of {} MB", Base64::MAX_BYTES >> 20)
            }
            Self::Frames => {
                let (count, megabytes) = (Animation::MAX_FRAMES, Animation::MAX_BYTES >> 20);
                write!(out, "an animation exceeds the limit of {count} frames or {megabytes} MB")
            }
            Self::StoredImages => write!(
                out,
                "stored images reached their limit of {}; the oldest go",
                Self::MAX_STORED_IMAGES
            ),
            Self::Placements => {
                let (count, layers) = (Screen::MAX_LASTING_SLICES, Screen::MAX_LAYERS);
                write!(
                    out,
                    "a line reached its limit of {count} images or {layers} layers; the oldest go"
                )
            }
            Self::PageElements => {
                let millions = Drawing::MAX_ELEMENTS / 1_000_000;
                write!(out, "a Tek page exceeds the limit of {millions} million elements")
            }
            Self::PageHistory => {
                let megabytes = Store::MAX_BYTES >> 20;
                write!(out, "the page history reached its limit of {megabytes} MB; the oldest go")
            }
            Self::ImageHistory => {
                write!(out, "its images exceed the limit of {} MB", Store::MAX_BYTES >> 20)
            }
            Self::Regis => {
                write!(out, "ReGIS exceeds a limit on its macrographs, vertices or scrolling")
            }
            Self::ControlString => {
                write!(out, "a control string exceeds the limit of 1 MB (8 MB for the clipboard)")
            }
        }
    }
}
