//! The join string: all that a worker knows.
//!
//! It reads `pellsweep1:HOST:PORT[,HOST:PORT…]/FINGERPRINT/TOKEN`, the last two in hexadecimal.

use std::{fmt, net::Ipv6Addr, str::FromStr};

use sha2::{Digest, Sha256};

const PREFIX: &str = "pellsweep1:";
const MAX_BYTES: usize = 4096;

/// Why a text is no join string, or no address. It never repeats the text, which may hold a token.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum JoinError {
    /// It does not start as one.
    #[error("this is no join string: one starts with `{PREFIX}`, and `pellsweep invite` prints it")]
    Prefix,
    /// It is of a later format.
    #[error("this join string is from a newer pellsweep: install that version here")]
    Newer,
    /// A part is missing, or has the wrong length.
    #[error("the join string is cut short or damaged: copy the whole line again")]
    Damaged,
    /// An address cannot be read.
    #[error(
        "an address must be HOST:PORT, such as example.org:50051, 192.0.2.7:50051 or [2001:db8::7]:50051"
    )]
    Address,
}

/// Where a coordinator can be reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    host: String,
    port: u16,
}

impl FromStr for Address {
    type Err = JoinError;

    fn from_str(text: &str) -> Result<Self, JoinError> {
        let (host, port) = text.trim().rsplit_once(':').ok_or(JoinError::Address)?;
        let port = port
            .parse()
            .ok()
            .filter(|&port| port != 0)
            .ok_or(JoinError::Address)?;
        let is_host = match host
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
        {
            Some(inner) => inner.parse::<Ipv6Addr>().is_ok(),
            None => {
                (1..=253).contains(&host.len())
                    && host
                        .bytes()
                        .all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
            }
        };
        is_host
            .then(|| Self {
                host: host.to_owned(),
                port,
            })
            .ok_or(JoinError::Address)
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.host, self.port)
    }
}

/// The SHA-256 hash of a certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fingerprint([u8; 32]);

impl Fingerprint {
    /// The fingerprint of this certificate, in DER.
    pub fn of(certificate: &[u8]) -> Self {
        Self(Sha256::digest(certificate).into())
    }

    /// The hash itself.
    pub fn as_bytes(&self) -> &[u8; 32] {
        &self.0
    }
}

/// The secret that lets a worker in. It has no `Display`, and its `Debug` hides it.
#[derive(Clone, PartialEq, Eq)]
pub struct Token([u8; 20]);

impl Token {
    /// A new token, from a generator fit for secrets.
    pub fn random() -> Self {
        Self(rand::random())
    }

    /// What the database keeps. A random token cannot be guessed, so a fast hash is enough.
    pub fn hash(&self) -> [u8; 32] {
        Sha256::digest(self.0).into()
    }

    /// Reads the value of an `authorization` header.
    pub fn from_header(value: &[u8]) -> Option<Self> {
        from_hex(value.strip_prefix(b"Bearer ")?).ok().map(Self)
    }

    pub(crate) fn header(&self) -> String {
        format!("Bearer {}", hex::encode(self.0))
    }
}

impl fmt::Debug for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Token(hidden)")
    }
}

fn from_hex<const N: usize>(text: impl AsRef<[u8]>) -> Result<[u8; N], JoinError> {
    let mut bytes = [0; N];
    hex::decode_to_slice(text, &mut bytes).map_err(|_| JoinError::Damaged)?;
    Ok(bytes)
}

/// Where the coordinators are, how to recognise them, and how to be let in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JoinString {
    /// The coordinators of one database. A worker moves on to the next when one fails.
    pub addresses: Vec<Address>,
    /// The fingerprint of their certificate.
    pub fingerprint: Fingerprint,
    /// The worker's secret.
    pub token: Token,
}

impl JoinString {
    /// The string, token included.
    pub fn reveal(&self) -> String {
        let addresses: Vec<_> = self.addresses.iter().map(Address::to_string).collect();
        format!(
            "{PREFIX}{}/{}/{}",
            addresses.join(","),
            hex::encode(self.fingerprint.0),
            hex::encode(self.token.0)
        )
    }
}

impl FromStr for JoinString {
    type Err = JoinError;

    /// Ignores the quotes and line breaks that a string picks up on its way through mail and chat.
    fn from_str(text: &str) -> Result<Self, JoinError> {
        if text.len() > MAX_BYTES {
            return Err(JoinError::Damaged);
        }
        let is_litter = |c: char| c.is_whitespace() || "'\"`<>‘’“”\u{feff}\u{200b}".contains(c);
        let text = text.replace(is_litter, "");
        let Some(rest) = text.strip_prefix(PREFIX) else {
            let version = text
                .strip_prefix("pellsweep")
                .and_then(|rest| rest.split_once(':'));
            let is_newer = version
                .is_some_and(|(number, _)| number.parse::<u32>().is_ok_and(|number| number > 1));
            return Err(if is_newer {
                JoinError::Newer
            } else {
                JoinError::Prefix
            });
        };
        let [addresses, fingerprint, token] = rest.split('/').collect::<Vec<_>>()[..] else {
            return Err(JoinError::Damaged);
        };
        Ok(Self {
            addresses: addresses
                .split(',')
                .map(str::parse)
                .collect::<Result<_, _>>()?,
            fingerprint: Fingerprint(from_hex(fingerprint)?),
            token: Token(from_hex(token)?),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn example() -> JoinString {
        JoinString {
            addresses: vec![
                "example.org:50051".parse().unwrap(),
                "[::1]:7".parse().unwrap(),
            ],
            fingerprint: Fingerprint::of(b"certificate"),
            token: Token::random(),
        }
    }

    #[test]
    fn a_string_survives_quotes_and_line_breaks() {
        let join = example();
        let text = join.reveal();
        for pasted in [
            text.clone(),
            format!("\u{feff}“{text}”\r\n"),
            format!("{}\n  {}", &text[..70], &text[70..]),
        ] {
            assert_eq!(pasted.parse(), Ok(join.clone()));
        }
    }

    #[test]
    fn no_shorter_string_is_accepted() {
        let text = example().reveal();
        assert!((0..text.len()).all(|end| text[..end].parse::<JoinString>().is_err()));
        assert_eq!(
            text.replace(PREFIX, "pellsweep2:").parse::<JoinString>(),
            Err(JoinError::Newer)
        );
    }

    #[test]
    fn debugging_output_hides_the_token() {
        let join = example();
        assert!(format!("{join:?}").ends_with("token: Token(hidden) }"));
        assert_eq!(
            Token::from_header(join.token.header().as_bytes()),
            Some(join.token)
        );
    }

    #[test]
    fn an_address_needs_a_host_and_a_port() {
        for text in [
            "host",
            ":1",
            "host:0",
            "host:65536",
            "::1:5",
            "a/b:1",
            "http://host:1",
            "a;b:1",
        ] {
            assert_eq!(text.parse::<Address>(), Err(JoinError::Address), "{text}");
        }
    }
}
