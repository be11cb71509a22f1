//! From a command's data to a raster.

use miniz_oxide::inflate::{self, TINFLStatus};

use super::command::Command;
use super::reply::Fault;
use crate::graphics::base64::Base64;
use crate::picture::Raster;
use crate::picture::decode::{self, Samples};

const PNG: u32 = 100;

/// What can be told before any data has come.
pub fn check_header(command: &Command) -> Result<(), Fault> {
    let sides = [command.count(b's'), command.count(b'v')];
    match (command.number(b'f'), command.letter(b'o')) {
        (_, Some(method)) if method != b'z' => Err(Fault::Invalid),
        (PNG, _) => Ok(()),
        (0 | 24 | 32, _) if sides.iter().any(|&side| side > Raster::MAX_SIDE) => {
            Err(Fault::TooLarge)
        }
        (0 | 24 | 32, _) if !sides.contains(&0) => Ok(()),
        _ => Err(Fault::Invalid),
    }
}

/// The header has been checked. Data beyond the last pixel is ignored.
pub fn decode_pixels(command: &Command, data: &[u8]) -> Result<Raster, Fault> {
    let is_compressed = command.letter(b'o').is_some();
    if command.number(b'f') == PNG {
        let inflated = is_compressed
            .then(|| inflate::decompress_to_vec_zlib_with_limit(data, Base64::MAX_BYTES));
        let inflated = inflated.transpose().map_err(|error| match error.status {
            TINFLStatus::HasMoreOutput => Fault::TooMuchData,
            _ => Fault::NotZlib,
        })?;
        return decode::png(inflated.as_deref().unwrap_or(data)).map_err(from_file_fault);
    }
    let channels = if command.number(b'f') == 24 { 3 } else { 4 };
    let length = command.count(b's') * command.count(b'v') * channels;
    if !is_compressed && data.len() < length {
        return Err(Fault::TooLittleData);
    }
    let mut samples = Samples::new((command.number(b's'), command.number(b'v')), channels)
        .map_err(from_file_fault)?;
    if is_compressed {
        match inflate::decompress_slice_iter_to_slice(
            samples.bytes_mut(),
            [data].into_iter(),
            true,
            false,
        ) {
            Ok(count) if count < length => return Err(Fault::TooLittleData),
            Ok(_) | Err(TINFLStatus::HasMoreOutput) => {}
            Err(_) => return Err(Fault::NotZlib),
        }
    } else {
        samples.bytes_mut().copy_from_slice(&data[..length]);
    }
    Ok(samples.into_bitmap().into())
}

fn from_file_fault(fault: decode::Fault) -> Fault {
    if fault.is_too_large() { Fault::TooLarge } else { Fault::NotPng }
}
