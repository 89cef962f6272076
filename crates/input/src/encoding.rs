//! The Unicode encodings that editors and shells save text in.

/// How a file spells its characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    /// Bytes in a code unit: 1, 2 or 4.
    pub(crate) width: usize,
    big_endian: bool,
}

const BYTE_ORDER_MARK: u32 = 0xfeff;

impl Encoding {
    /// What this project writes, unless it adds to a file that is in another encoding.
    pub const UTF8: Self = Self {
        width: 1,
        big_endian: false,
    };

    /// Tells the encoding from a file's first four bytes: by a byte-order mark, or else by the
    /// zero bytes around a first character in ASCII.
    pub(crate) fn detect(start: &[u8]) -> Self {
        [(4, false), (4, true), (2, false), (2, true)]
            .into_iter()
            .map(|(width, big_endian)| Self { width, big_endian })
            .find(|encoding| {
                let first = start
                    .get(..encoding.width)
                    .map(|bytes| encoding.unit(bytes));
                matches!(first, Some(BYTE_ORDER_MARK | 1..=0x7f))
            })
            .unwrap_or(Self::UTF8)
    }

    /// The code unit that these `width` bytes spell.
    pub(crate) fn unit(self, bytes: &[u8]) -> u32 {
        let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        }
    }

    /// What cannot be decoded becomes U+FFFD, which no number contains. So a title in a legacy
    /// code page does no harm, and a damaged number is refused.
    pub(crate) fn decode(self, bytes: &[u8]) -> String {
        let chunks = bytes.chunks_exact(self.width);
        let cut_short = !chunks.remainder().is_empty();
        let units = chunks.map(|bytes| self.unit(bytes));
        let mut text = match self.width {
            1 => String::from_utf8_lossy(bytes).into_owned(),
            2 => String::from_utf16_lossy(&units.map(|unit| unit as u16).collect::<Vec<_>>()),
            _ => units
                .map(|unit| char::from_u32(unit).unwrap_or('\u{fffd}'))
                .collect(),
        };
        text.extend(cut_short.then_some('\u{fffd}'));
        text
    }

    /// The text in this encoding, with no byte-order mark.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units: Vec<u32> = match self.width {
            1 => return text.into(),
            2 => text.encode_utf16().map(u32::from).collect(),
            _ => text.chars().map(u32::from).collect(),
        };
        let mut bytes = Vec::new();
        for unit in units {
            if self.big_endian {
                bytes.extend(&unit.to_be_bytes()[4 - self.width..]);
            } else {
                bytes.extend(&unit.to_le_bytes()[..self.width]);
            }
        }
        bytes
    }
}
