//! A connection to a coordinator, which is recognised by the fingerprint of its certificate.

use std::{error::Error, io, sync::Arc, time::Duration};

use hyper_util::rt::TokioIo;
use rustls::{
    CertificateError, ClientConfig, DigitallySignedStruct, SignatureScheme,
    client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier},
    crypto::{
        CryptoProvider, WebPkiSupportedAlgorithms, verify_tls12_signature, verify_tls13_signature,
    },
    pki_types::{CertificateDer, ServerName, UnixTime},
};
use tokio::net::TcpStream;
use tokio_rustls::TlsConnector;
use tonic::{
    Request, Status,
    metadata::AsciiMetadataValue,
    service::{Interceptor, interceptor::InterceptedService},
    transport::{Channel, Endpoint},
};

use crate::{Address, Fingerprint, Token, limits, v1::coordinator_client::CoordinatorClient};

/// A client that sends its token with each call.
pub type Client = CoordinatorClient<InterceptedService<Channel, Bearer>>;

/// The server's certificate is not the one in the join string. No token was sent to it.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("its certificate does not have the fingerprint in the join string")]
pub struct WrongFingerprint;

impl WrongFingerprint {
    /// Whether this is why a call failed.
    pub fn caused(status: &Status) -> bool {
        std::iter::successors(status.source(), |&error| error.source())
            .any(|error| error.is::<Self>())
    }
}

/// A client for the coordinator behind a channel.
pub fn client(channel: Channel, token: &Token) -> Client {
    let mut header: AsciiMetadataValue = token.header().parse().expect("hexadecimal is ASCII");
    header.set_sensitive(true);
    CoordinatorClient::with_interceptor(channel, Bearer(header))
        .max_decoding_message_size(limits::MESSAGE_BYTES)
}

/// A channel that connects on first use. It gives up on a peer that is silent for `patience`,
/// as one is after this machine has slept.
pub fn channel(address: &Address, fingerprint: Fingerprint, patience: Duration) -> Channel {
    let (address, tls) = (address.to_string(), connector(fingerprint));
    let connect = tower::service_fn(move |_| {
        let (address, tls) = (address.clone(), tls.clone());
        async move {
            let stream = TcpStream::connect(address).await?;
            stream.set_nodelay(true)?;
            let stream = tls
                .connect(ServerName::try_from("pellsweep")?, stream)
                .await
                .map_err(explain)?;
            Ok::<_, Box<dyn Error + Send + Sync>>(TokioIo::new(stream))
        }
    });
    // With the scheme `https`, tonic would add TLS of its own.
    Endpoint::from_static("http://pellsweep")
        .connect_timeout(patience)
        .http2_keep_alive_interval(patience)
        .keep_alive_timeout(patience)
        .connect_with_connector_lazy(connect)
}

fn explain(error: io::Error) -> Box<dyn Error + Send + Sync> {
    match error.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(rustls::Error::InvalidCertificate(_)) => WrongFingerprint.into(),
        _ => error.into(),
    }
}

/// The cryptography of both ends.
#[allow(
    deprecated,
    reason = "ring has no post-quantum key exchange, but needs only a C compiler"
)]
pub fn cryptography() -> Arc<CryptoProvider> {
    rustls::crypto::ring::default_provider().into()
}

fn connector(fingerprint: Fingerprint) -> TlsConnector {
    let builder = ClientConfig::builder_with_provider(cryptography())
        .with_safe_default_protocol_versions()
        .expect("ring supports the default versions");
    let pinned = Pinned {
        fingerprint,
        algorithms: builder.crypto_provider().signature_verification_algorithms,
    };
    let mut config = builder
        .dangerous()
        .with_custom_certificate_verifier(Arc::new(pinned))
        .with_no_client_auth();
    config.alpn_protocols = vec![b"h2".to_vec()];
    Arc::new(config).into()
}

/// Adds the token to a call.
#[derive(Clone)]
pub struct Bearer(AsciiMetadataValue);

impl Interceptor for Bearer {
    fn call(&mut self, mut request: Request<()>) -> Result<Request<()>, Status> {
        request
            .metadata_mut()
            .insert("authorization", self.0.clone());
        Ok(request)
    }
}

/// Accepts one certificate, from a server that proves that it has the key. Names and dates play
/// no part, so a coordinator can move, and a worker's clock can be wrong.
#[derive(Debug)]
struct Pinned {
    fingerprint: Fingerprint,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Pinned {
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        _intermediates: &[CertificateDer<'_>],
        _name: &ServerName<'_>,
        _ocsp: &[u8],
        _now: UnixTime,
    ) -> Result<ServerCertVerified, rustls::Error> {
        if Fingerprint::of(certificate) == self.fingerprint {
            Ok(ServerCertVerified::assertion())
        } else {
            Err(CertificateError::ApplicationVerificationFailure.into())
        }
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls12_signature(message, certificate, signature, &self.algorithms)
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signature: &DigitallySignedStruct,
    ) -> Result<HandshakeSignatureValid, rustls::Error> {
        verify_tls13_signature(message, certificate, signature, &self.algorithms)
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}
