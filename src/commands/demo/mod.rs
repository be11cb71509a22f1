//! `tekwrap demo`: a Tek page and a Sixel image, sent as a program would send them.

mod fractal;
mod plot;

use crate::failure::Failure;
use crate::host::encode_sixel;
use crate::line::Feed;
use crate::picture::{Indexed, PixelSize};
use crate::session::Session;
use crate::settings::Settings;

pub fn run(settings: &Settings) -> Result<u8, Failure> {
    let session = Session::open(settings)?;
    let (size, cell) = (session.screen().size(), session.screen().cell_size());
    // The page takes three quarters of the screen; the image gets what the captions leave.
    let rows = (size.rows / 4).saturating_sub(3).max(3);
    let image = fractal::draw(PixelSize::new(
        (size.cols * cell.width).min(size.rows * cell.height),
        rows * cell.height,
    ));

    let mut stream =
        b"\x1b[1mTektronix 4014\x1b[m vectors and text. Try: tekwrap gnuplot\r\n".to_vec();
    stream.extend(plot::draw(!session.graphics().is_pixels()));
    stream.extend(b"\x1b[1mSixel\x1b[m pixels. Try: tekwrap img2sixel PICTURE\r\n");
    encode_sixel(&image, Indexed::MAX_COLORS, &mut stream);
    stream.extend(b"\r\n");
    session
        .run(&mut Feed::new(stream).map_err(|error| Failure::io("cannot start the demo", &error))?)
}
