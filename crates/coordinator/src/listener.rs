//! Accepting connections, and keeping strangers from using them up.

use std::{
    collections::HashMap,
    io,
    net::IpAddr,
    pin::Pin,
    sync::{
        Arc, Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    task::{Context, Poll},
    time::Duration,
};

use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
use tokio::{
    io::{AsyncRead, AsyncWrite, ReadBuf},
    net::{TcpListener, TcpStream},
    sync::{OwnedSemaphorePermit, Semaphore, mpsc},
    time::Sleep,
};
use tokio_rustls::{TlsAcceptor, server::TlsStream};
use tokio_stream::wrappers::ReceiverStream;
use tonic::transport::server::Connected;

const CONNECTIONS: usize = 20_000;
/// Connections from one address that have shown no valid token yet.
const STRANGERS_PER_ADDRESS: usize = 128;
/// How long such a connection stays open.
const STRANGER_TIME: Duration = Duration::from_secs(20);

type Strangers = Arc<Mutex<HashMap<IpAddr, usize>>>;

/// The other end of a connection.
pub(crate) struct Peer {
    pub address: IpAddr,
    is_stranger: AtomicBool,
    strangers: Strangers,
    _place: OwnedSemaphorePermit,
}

impl Peer {
    fn arrive(address: IpAddr, strangers: &Strangers, places: &Arc<Semaphore>) -> Option<Self> {
        let place = places.clone().try_acquire_owned().ok()?;
        let mut counts = strangers.lock().unwrap();
        let count = counts.entry(address).or_default();
        (*count < STRANGERS_PER_ADDRESS).then(|| {
            *count += 1;
            Self {
                address,
                is_stranger: true.into(),
                strangers: strangers.clone(),
                _place: place,
            }
        })
    }

    /// Lets the connection stay.
    pub(crate) fn admit(&self) {
        if self.is_stranger.swap(false, Relaxed) {
            let mut counts = self.strangers.lock().unwrap();
            match counts.get_mut(&self.address) {
                Some(count) if *count > 1 => *count -= 1,
                _ => drop(counts.remove(&self.address)),
            }
        }
    }
}

impl Drop for Peer {
    fn drop(&mut self) {
        // It no longer counts as a stranger either way.
        self.admit();
    }
}

/// A socket that fails once its peer has been a stranger for too long, handshake included.
pub(crate) struct Socket {
    stream: TcpStream,
    peer: Arc<Peer>,
    deadline: Pin<Box<Sleep>>,
}

impl Socket {
    fn stream(&mut self, context: &mut Context<'_>) -> io::Result<Pin<&mut TcpStream>> {
        if self.peer.is_stranger.load(Relaxed) && self.deadline.as_mut().poll(context).is_ready() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        Ok(Pin::new(&mut self.stream))
    }
}

impl Connected for Socket {
    type ConnectInfo = Arc<Peer>;

    fn connect_info(&self) -> Arc<Peer> {
        self.peer.clone()
    }
}

impl AsyncRead for Socket {
    fn poll_read(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        self.stream(context)?.poll_read(context, buffer)
    }
}

impl AsyncWrite for Socket {
    fn poll_write(
        mut self: Pin<&mut Self>,
        context: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        self.stream(context)?.poll_write(context, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.stream(context)?.poll_flush(context)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<io::Result<()>> {
        self.stream(context)?.poll_shutdown(context)
    }
}

/// The connections that complete a handshake, and the loop that accepts them.
pub(crate) fn accept(
    listener: TcpListener,
    tls: TlsAcceptor,
) -> (
    ReceiverStream<io::Result<TlsStream<Socket>>>,
    impl Future<Output = ()>,
) {
    // The usual soft limit of 1024 open files would be the limit on workers.
    let files = getrlimit(Resource::Nofile);
    let _ = setrlimit(
        Resource::Nofile,
        Rlimit {
            current: files.maximum,
            ..files
        },
    );

    let (sender, receiver) = mpsc::channel(64);
    let (strangers, places) = (Strangers::default(), Arc::new(Semaphore::new(CONNECTIONS)));
    let accepting = async move {
        loop {
            let (stream, from) = match listener.accept().await {
                Ok(accepted) => accepted,
                Err(error) => {
                    tracing::warn!(%error, "cannot accept a connection");
                    tokio::time::sleep(Duration::from_secs(1)).await;
                    continue;
                }
            };
            let Some(peer) = Peer::arrive(from.ip(), &strangers, &places) else {
                continue;
            };
            let _ = stream.set_nodelay(true);
            let deadline = Box::pin(tokio::time::sleep(STRANGER_TIME));
            let (handshake, sender) = (
                tls.accept(Socket {
                    stream,
                    peer: peer.into(),
                    deadline,
                }),
                sender.clone(),
            );
            tokio::spawn(async move {
                if let Ok(connection) = handshake.await {
                    let _ = sender.send(Ok(connection)).await;
                }
            });
        }
    };
    (ReceiverStream::new(receiver), accepting)
}
