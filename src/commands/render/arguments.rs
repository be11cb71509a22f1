//! What can be asked of `render`.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

use crate::export::Format;
use crate::failure::Failure;
use crate::picture::PixelSize;
use crate::settings::{self, Expected};

#[derive(clap::Args)]
pub struct Arguments {
    /// Tek, ReGIS, Sixel, text, a recording or an image; - is stdin
    pub file: PathBuf,

    /// The file to write: .png, .svg, .pdf, .tif, animated .gif, .html notebook, or the text screen as .txt or .ans
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,

    /// Size of the picture in pixels [default: 1024x780 for a Tek page]
    #[arg(long, value_name = "WxH", value_parser = parse_pixels)]
    pub size: Option<PixelSize>,

    /// Which picture, from 1; all gives one PDF, or else numbered files [default: the last]
    #[arg(long, value_name = "N|all", value_parser = parse_page)]
    #[arg(conflicts_with_all = ["screen", "frames", "baud"])]
    pub page: Option<PageChoice>,

    /// Draw the text screen with its pictures
    #[arg(long)]
    pub screen: bool,

    /// Write each frame of the animation to a numbered file
    #[arg(long)]
    pub frames: bool,

    /// Animate the stream as it would arrive on a line of this speed
    #[arg(long, value_name = "N")]
    pub baud: Option<NonZeroU32>,
    /// The timing file that script wrote beside FILE
    #[arg(long, value_name = "FILE")]
    pub timing: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PageChoice {
    Number(NonZeroUsize),
    All,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Text,
    Ansi,
    Notebook,
    Stills(Format),
    Frames(Format),
    Gif,
}

impl Product {
    pub fn is_text(self) -> bool {
        matches!(self, Self::Text | Self::Ansi | Self::Notebook)
    }
}

impl Arguments {
    pub fn product(&self) -> Result<Product, Failure> {
        let extension =
            self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let extension = match &*extension {
            "tiff" => "tif",
            "htm" => "html",
            other => other,
        };
        let format = Format::ALL.into_iter().find(|format| format.extension() == extension);
        let mistake = match (format, extension) {
            (Some(format), _) if self.frames => return Ok(Product::Frames(format)),
            (None, "gif" | "txt" | "ans" | "html") if self.frames => {
                "--frames writes .png, .svg, .pdf or .tif"
            }
            (None, "gif") => return Ok(Product::Gif),
            (Some(_), _) | (None, "txt" | "ans" | "html") if self.baud.is_some() => {
                "--baud needs a .gif or --frames"
            }
            (Some(format), _) => return Ok(Product::Stills(format)),
            (None, "txt" | "ans") if self.page.is_some() => {
                "a .txt or .ans is the text screen, and has no --page"
            }
            (None, "html") if self.page.is_some() || self.screen || self.size.is_some() => {
                "an .html holds all that was shown, and has no --page, --screen or --size"
            }
            (None, "html") => return Ok(Product::Notebook),
            (None, "txt") => return Ok(Product::Text),
            (None, "ans") => return Ok(Product::Ansi),
            (None, _) => &format!(
                "cannot tell what to write to {}: end its name in .png, .svg, .pdf, .tif, .gif, .html, .txt or .ans",
                self.output.display()
            ),
        };
        Err(Failure::with_status(Failure::USAGE, mistake))
    }
}

#[derive(Debug, thiserror::Error)]
#[error("expected {0}")]
struct WrongValue(Expected);

fn parse_pixels(text: &str) -> Result<PixelSize, WrongValue> {
    let pair = settings::pair(text, crate::graphics::sixel::MAX_SIDE, "1024x780");
    pair.map(|(width, height)| PixelSize::new(width, height)).map_err(WrongValue)
}

fn parse_page(text: &str) -> Result<PageChoice, WrongValue> {
    if text.eq_ignore_ascii_case("all") {
        return Ok(PageChoice::All);
    }
    text.parse()
        .map(PageChoice::Number)
        .map_err(|_| WrongValue(Expected::Form("a number from 1, or all")))
}
