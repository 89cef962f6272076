//! The certificate, which is made once and kept in the database for all coordinators.

use std::sync::Arc;

use base64::{Engine, prelude::BASE64_STANDARD};
use pellsweep_protocol::{Fingerprint, cryptography};
use pellsweep_store::{Identity, Store};
use rustls::{ServerConfig, pki_types::PrivatePkcs8KeyDer, server::ParsedCertificate};
use sha2::{Digest, Sha256};
use tokio_rustls::TlsAcceptor;

use crate::error::Error;

fn tls_error(error: impl ToString) -> Error {
    Error::Tls(error.to_string())
}

async fn identity(store: &Store) -> Result<Identity, Error> {
    let made = rcgen::generate_simple_self_signed(["pellsweep".to_owned()]).map_err(tls_error)?;
    let fresh = Identity {
        certificate: made.cert.der().to_vec(),
        private_key: made.signing_key.serialize_der(),
    };
    Ok(store.identity(&fresh).await?)
}

/// The fingerprint by which workers recognise the coordinators of this database.
pub async fn fingerprint(store: &Store) -> Result<Fingerprint, Error> {
    Ok(Fingerprint::of(&identity(store).await?.certificate))
}

/// How curl recognises a server: by the hash of its public key, and not of its whole certificate.
pub struct KeyPin(String);

impl KeyPin {
    /// The pin of this certificate, in DER.
    pub fn of(certificate: &[u8]) -> Result<Self, Error> {
        let certificate = certificate.into();
        let parsed = ParsedCertificate::try_from(&certificate).map_err(tls_error)?;
        let hash = Sha256::digest(parsed.subject_public_key_info());
        Ok(Self(format!("sha256//{}", BASE64_STANDARD.encode(hash))))
    }

    /// As curl's `--pinnedpubkey` takes it.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// The pin of the coordinators of this database.
pub async fn key_pin(store: &Store) -> Result<KeyPin, Error> {
    KeyPin::of(&identity(store).await?.certificate)
}

pub(crate) async fn acceptor(store: &Store) -> Result<TlsAcceptor, Error> {
    let Identity {
        certificate,
        private_key,
    } = loop {
        match identity(store).await {
            Err(Error::Store(error)) if error.is_passing() => {
                tracing::warn!(%error, "cannot read the certificate yet")
            }
            outcome => break outcome?,
        }
        tokio::time::sleep(std::time::Duration::from_secs(1)).await;
    };
    let mut config = ServerConfig::builder_with_provider(cryptography())
        .with_protocol_versions(&[&rustls::version::TLS13])
        .map_err(tls_error)?
        .with_no_client_auth()
        .with_single_cert(
            vec![certificate.into()],
            PrivatePkcs8KeyDer::from(private_key).into(),
        )
        .map_err(tls_error)?;
    // Not every curl speaks HTTP/2.
    config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
    Ok(Arc::new(config).into())
}
