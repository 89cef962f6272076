//! A file's bytes, unpacked if it was gzipped.

use std::io::{self, BufRead, BufReader, Chain, Cursor, Read};

use flate2::bufread::GzDecoder;

use crate::TextError;

const GZIP: &[u8] = b"\x1f\x8b";

/// Tapes and `dd conv=sync` fill a file's last block with zeros, which gzip passes over.
const PADDING_MEBIBYTES: usize = 16;

/// What to do about a file that begins so, if it holds text in a form that is not read.
fn advice(start: &[u8]) -> Option<&'static str> {
    Some(match start {
        b"PK\x03\x04" => "a spreadsheet or a zip archive; save it as CSV, or unpack it",
        b"\xd0\xcf\x11\xe0" => "a spreadsheet; save it as CSV",
        b"\xfd7zX" => "compressed by xz; unpack it first",
        b"\x28\xb5\x2f\xfd" => "compressed by zstd; unpack it first",
        [b'B', b'Z', b'h', b'1'..=b'9'] => "compressed by bzip2; unpack it first",
        _ => return None,
    })
}

/// A source whose first bytes were looked at, and put back.
pub(crate) type Peeked<R> = Chain<Cursor<Vec<u8>>, R>;

/// The first four bytes, and the whole source.
pub(crate) fn peek<R: Read>(mut source: R) -> io::Result<(Vec<u8>, Peeked<R>)> {
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), Cursor::new(start).chain(source)))
}

pub(crate) enum Unpacked<R> {
    Plain(Peeked<R>),
    Gzip(Box<Members<BufReader<Peeked<R>>>>),
}

impl<R: Read> Unpacked<R> {
    pub(crate) fn new(source: R) -> Result<Self, TextError> {
        let (start, source) = peek(source)?;
        match advice(&start) {
            Some(advice) => Err(TextError::Packed(advice)),
            None if start.starts_with(GZIP) => {
                let first = GzDecoder::new(BufReader::new(source));
                Ok(Self::Gzip(Members(Some(first)).into()))
            }
            None => Ok(Self::Plain(source)),
        }
    }
}

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Plain(source) => source.read(buffer),
            Self::Gzip(source) => source.read(buffer).map_err(|error| {
                let message = format!("its gzip data is damaged or cut short: {error}");
                io::Error::new(error.kind(), message)
            }),
        }
    }
}

/// Gzip files one after another, each of which may be padded. It holds the one being read.
pub(crate) struct Members<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Members<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = skip_padding(member.get_mut())?;
            let rest = self.0.take().filter(|_| has_more);
            self.0 = rest.map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Passes over zeros, and tells whether anything follows them.
fn skip_padding(source: &mut impl BufRead) -> io::Result<bool> {
    let mut skipped = 0;
    while skipped <= PADDING_MEBIBYTES << 20 {
        let bytes = source.fill_buf()?;
        let zeros = bytes.iter().take_while(|&&byte| byte == 0).count();
        if zeros == 0 {
            return Ok(!bytes.is_empty());
        }
        source.consume(zeros);
        skipped += zeros;
    }
    let message = format!("more than {PADDING_MEBIBYTES} MiB of zeros follow it");
    Err(io::Error::new(io::ErrorKind::InvalidData, message))
}

#[cfg(test)]
mod tests {
    use flate2::{Compression, read::GzEncoder};

    use super::*;

    fn gzip(text: &str) -> Vec<u8> {
        let mut packed = Vec::new();
        let mut encoder = GzEncoder::new(text.as_bytes(), Compression::default());
        encoder.read_to_end(&mut packed).unwrap();
        packed
    }

    fn unpack(source: impl Read) -> Result<String, String> {
        let source = Unpacked::new(source).map_err(|error| error.to_string())?;
        io::read_to_string(source).map_err(|error| error.to_string())
    }

    #[test]
    fn zeros_after_gzip_data_are_passed_over() {
        for length in [0, 1, 2, 9, 10, 512, 100_000] {
            let zeros = || vec![0; length];
            let file = [gzip("2\n"), zeros(), gzip(""), gzip("3\n"), zeros()].concat();
            assert_eq!(unpack(&file[..]).as_deref(), Ok("2\n3\n"), "{length}");
        }
    }

    #[test]
    fn zeros_hide_no_damage() {
        let whole = gzip("24\n35\n48\n");
        let followed = [&whole[..], &[0; 512], b"63\n"].concat();
        // The last three bytes are zeros anyway: they are the top of the text's length.
        let cut = (2..whole.len() - 3).map(|end| [&whole[..end], &[0; 512]].concat());
        for file in cut.chain([followed]) {
            assert!(unpack(&file[..]).unwrap_err().contains("damaged"));
        }
        let endless = unpack(whole.chain(io::repeat(0)));
        assert!(endless.unwrap_err().contains("16 MiB of zeros"));
    }

    #[test]
    fn bzip2_is_named_at_every_level() {
        for level in 1..=9 {
            let file = format!("BZh{level}1AY&SY");
            assert!(unpack(file.as_bytes()).unwrap_err().contains("bzip2"));
        }
        assert_eq!(unpack(&b"BZh0"[..]).as_deref(), Ok("BZh0"));
    }
}
