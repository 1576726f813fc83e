//! UTF-16 input as a stream of UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, Encoding};

const OUTPUT_BYTES: usize = 16 << 10;

pub(super) struct Utf16Reader<R> {
    reader: BufReader<R>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    output: Cursor<Vec<u8>>,
}

impl<R: Read> Utf16Reader<R> {
    pub fn new(reader: R, encoding: &'static Encoding) -> Self {
        Self {
            reader: BufReader::new(reader),
            decoder: Some(encoding.new_decoder_with_bom_removal()),
            output: Cursor::default(),
        }
    }
}

impl<R: Read> Read for Utf16Reader<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.output.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else {
                break;
            };
            let input = self.reader.fill_buf()?;
            let is_last = input.is_empty();
            self.output.set_position(0);
            let output = self.output.get_mut();
            output.resize(OUTPUT_BYTES, 0);
            let (_, read, written, _) = decoder.decode_to_utf8(input, output, is_last);
            output.truncate(written);
            self.reader.consume(read);
            if is_last {
                self.decoder = None;
            }
        }
        self.output.read(buffer)
    }
}
