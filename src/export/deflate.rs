//! Compresses a large, busy picture on several threads.

use std::thread;

use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, compress_to_output, create_comp_flags_from_zip_params,
};
use miniz_oxide::{MZ_ADLER32_INIT, mz_adler32_oxide};

/// The same on every machine, so that the file is too.
const PARTS: usize = 4;
/// Deflate with a window of 32 KB, at the fastest level.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// A zlib stream of `data`, which is not empty. Each part ends on a byte, so they can be joined.
pub fn zlib_in_parts(data: &[u8]) -> Vec<u8> {
    let parts: Vec<_> = data.chunks(data.len().div_ceil(PARTS)).collect();
    let compress = |index: usize| deflate(parts[index], index + 1 == parts.len());
    let mut stream = ZLIB_HEADER.to_vec();
    thread::scope(|scope| {
        let start = |index| thread::Builder::new().spawn_scoped(scope, move || compress(index));
        let workers: Vec<_> = (1..parts.len()).map(start).collect();
        stream.extend(compress(0));
        for (index, worker) in (1..).zip(workers) {
            let part = worker.ok().and_then(|worker| worker.join().ok());
            stream.extend(part.unwrap_or_else(|| compress(index)));
        }
    });
    stream.extend(mz_adler32_oxide(MZ_ADLER32_INIT, data).to_be_bytes());
    stream
}

fn deflate(part: &[u8], is_last: bool) -> Vec<u8> {
    const NO_HEADER: i32 = -15;
    let mut compressor = CompressorOxide::new(create_comp_flags_from_zip_params(1, NO_HEADER, 0));
    let (flush, mut output) =
        (if is_last { TDEFLFlush::Finish } else { TDEFLFlush::Sync }, Vec::new());
    compress_to_output(&mut compressor, part, flush, |bytes| {
        output.extend_from_slice(bytes);
        true
    });
    output
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parts_make_one_stream() {
        for length in [1, 3, 5, 1_000_003_u32] {
            let data: Vec<_> =
                (0..length).map(|index| (index.wrapping_mul(index) >> 9) as u8).collect();
            assert!(
                miniz_oxide::inflate::decompress_to_vec_zlib(&zlib_in_parts(&data)).unwrap()
                    == data
            );
        }
    }
}
