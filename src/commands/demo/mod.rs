//! `tekwrap demo`: a Tek page, a ReGIS page and a Sixel image, sent as a program would send them.

mod chart;
mod fractal;
mod plot;

use crate::failure::Failure;
use crate::host::encode_sixel;
use crate::line::Feed;
use crate::picture::{Indexed, PixelSize, regis_page};
use crate::session::Session;
use crate::settings::Settings;

pub fn run(settings: &Settings) -> Result<u8, Failure> {
    let mut session = Session::open(settings)?;
    let (size, cell) = (session.screen().size(), session.screen().cell_size());
    // The other two pictures share the rows that the Tek page, the captions and a prompt leave.
    let tek_rows = size.rows * 5 / 8;
    let rows = size.rows.saturating_sub(tek_rows + 3).max(3);
    session.terminal_mut().limit_page_rows(tek_rows, rows);
    let left = ((rows * cell.height) as f32 * regis_page::ASPECT) as usize / cell.width + 3;
    let width = (size.cols.saturating_sub(left).max(1) * cell.width).min(2 * rows * cell.height);
    let image = fractal::draw(PixelSize::new(width, rows * cell.height));

    let mut stream =
        b"\x1b[1mTektronix 4014\x1b[m vectors and text. Try: tekwrap gnuplot\r\n".to_vec();
    stream.extend(plot::draw(!session.graphics().is_pixels()));
    let beside = format!("\r\x1b[{left}C");
    stream.extend(b"\x1b[1mReGIS\x1b[m fills and curves");
    stream.extend(
        format!("{beside}\x1b[1mSixel\x1b[m pixels. Try: tekwrap img2sixel PICTURE\r\n").bytes(),
    );
    stream.extend(format!("{}\x1b[{rows}A{beside}", chart::draw()).bytes());
    encode_sixel(&image, Indexed::MAX_COLORS, &mut stream);
    stream.extend(b"\r\n");
    session
        .run(&mut Feed::new(stream).map_err(|error| Failure::io("cannot start the demo", &error))?)
}
