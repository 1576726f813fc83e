//! Input in another encoding as a stream of UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Decoder, Encoding};

use super::position::count_lines;

const OUTPUT_BYTES: usize = 16 << 10;

pub(super) struct Transcoder<R> {
    reader: BufReader<R>,
    /// `None` once the input has ended.
    decoder: Option<Decoder>,
    output: Cursor<Vec<u8>>,
    lines: u32,
    /// The line of the first bytes that are no character, and have become U+FFFD.
    pub first_loss: Option<u32>,
}

impl<R: Read> Transcoder<R> {
    pub fn new(reader: R, encoding: &'static Encoding) -> Self {
        let decoder = Some(encoding.new_decoder_with_bom_removal());
        Self { reader: BufReader::new(reader), decoder, output: Cursor::default(), lines: 0, first_loss: None }
    }
}

impl<R: Read> Read for Transcoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.output.fill_buf()?.is_empty() {
            let Some(decoder) = &mut self.decoder else {
                break;
            };
            let input = self.reader.fill_buf()?;
            let is_last = input.is_empty();
            self.output.set_position(0);
            let output = self.output.get_mut();
            let ended_in_return = output.last() == Some(&b'\r');
            output.resize(OUTPUT_BYTES, 0);
            let (_, read, written, has_loss) = decoder.decode_to_utf8(input, output, is_last);
            output.truncate(written);
            self.lines -= u32::from(ended_in_return && output.first() == Some(&b'\n'));
            if let Some(at) = memchr::memmem::find(output, "\u{FFFD}".as_bytes()).filter(|_| has_loss) {
                self.first_loss.get_or_insert(self.lines.saturating_add(count_lines(&output[..at]) + 1));
            }
            self.lines = self.lines.saturating_add(count_lines(output));
            self.reader.consume(read);
            if is_last {
                self.decoder = None;
            }
        }
        self.output.read(buffer)
    }
}
