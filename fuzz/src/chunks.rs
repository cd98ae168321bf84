//! Input that is pushed or streamed in chunks gives the same data, errors and positions as the whole
//! of it in memory, in any encoding.

use std::io::{self, Read};

use ssexp::{Encoding, Input};

use super::choices::Choices;
use super::transcript::{Host, assert_same, whole};

/// Cuts bytes into chunks whose lengths come round in turn. An empty one means "not yet".
#[derive(Clone)]
struct Chunks<'a> {
    rest: &'a [u8],
    /// Bytes at the start that come as fast as they are asked for.
    padding: usize,
    lengths: [usize; 4],
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.lengths.rotate_left(1);
        let len = self.lengths[0].max(self.padding).min(buffer.len());
        self.padding = self.padding.saturating_sub(len);
        match len {
            0 => Err(io::ErrorKind::WouldBlock.into()),
            len => self.rest.read(&mut buffer[..len]),
        }
    }
}

pub fn check(input: &[u8]) {
    let (mut choices, text) = Choices::and_text(input);
    let mut options = choices.notation()();
    let [spans, host_syntax, streamed, widened, padded, ..] = choices.flags();
    options.set_spans(spans).set_host_syntax(host_syntax);
    let encoding = choices.pick(Encoding::all());
    let mut lengths = [(); 4].map(|()| usize::from(choices.byte()));
    lengths[0] += 1;

    // A port drops consumed text only once it has 2 KiB of it, so the padding stops short of that.
    // In the wrong encoding it would be thousands of tokens.
    let padded = padded && widened == encoding.name().starts_with("utf-16");
    let mut padding = if padded { 2000 + usize::from(choices.byte()) } else { 0 };
    let mut bytes = [&b" ".repeat(padding), text].concat();
    if widened {
        padding *= 2;
        let to_bytes =
            if encoding == Encoding::Utf16Be { u16::to_be_bytes } else { u16::to_le_bytes };
        bytes = String::from_utf8_lossy(&bytes).encode_utf16().flat_map(to_bytes).collect();
    }

    let mut port = Input::from_bytes(&bytes);
    port.set_encoding(encoding).unwrap();
    let wanted = whole(port, &options).transcript();

    let mut chunks = Chunks { rest: &bytes, padding, lengths };
    let mut port =
        if streamed { Input::from_reader(chunks.clone()).unwrap() } else { Input::pushed() };
    port.set_encoding(encoding).unwrap();
    let feed = |port: &mut Input| {
        let mut buffer = [0; 256];
        match chunks.read(&mut buffer) {
            _ if streamed => {}
            Ok(0) => port.push_eof().unwrap(),
            len => port.push(&buffer[..len.unwrap_or(0)]).unwrap(),
        }
    };
    assert_same(&wanted, &Host::new(port, &options, feed).transcript());
}
