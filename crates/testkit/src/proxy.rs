//! A loopback TCP proxy that breaks connections on request.

use std::sync::{Arc, Mutex};

use tokio::{
    io::{AsyncReadExt, AsyncWriteExt},
    net::{
        TcpListener, TcpStream,
        tcp::{ReadHalf, WriteHalf},
    },
    task::{JoinHandle, JoinSet},
};

/// What happens to the bytes of a connection.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    /// They pass.
    Up,
    /// The connection is closed.
    Down,
    /// They vanish in both directions, and neither end is told, not even when the other closes.
    BlackHole,
    /// Requests arrive and are acted on; replies vanish.
    RepliesLost,
}

/// Stands between clients and one loopback port. A connection that has lost bytes never heals.
pub struct Proxy {
    port: u16,
    link: Arc<Mutex<Link>>,
    task: JoinHandle<()>,
}

impl Proxy {
    /// Starts a proxy for this port.
    pub async fn to(target: u16) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let port = listener.local_addr().unwrap().port();
        let link = Arc::new(Mutex::new(Link::Up));
        let shared = link.clone();
        let task = tokio::spawn(async move {
            let mut connections = JoinSet::new();
            while let Ok((client, _)) = listener.accept().await {
                connections.spawn(carry(client, target, shared.clone()));
                while connections.try_join_next().is_some() {}
            }
        });
        Self { port, link, task }
    }

    /// The port that clients connect to.
    pub fn port(&self) -> u16 {
        self.port
    }

    /// Decides what happens to bytes from now on.
    pub fn set(&self, link: Link) {
        *self.link.lock().unwrap() = link;
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.task.abort();
    }
}

async fn carry(mut client: TcpStream, target: u16, link: Arc<Mutex<Link>>) -> std::io::Result<()> {
    let mut server = TcpStream::connect(("127.0.0.1", target)).await?;
    client.set_nodelay(true)?;
    server.set_nodelay(true)?;
    let state = Mutex::new(Link::Up);
    let current = || {
        let mut state = state.lock().unwrap();
        if *state == Link::Up {
            *state = *link.lock().unwrap();
        }
        *state
    };
    let ((from_client, to_client), (from_server, to_server)) = (client.split(), server.split());
    tokio::try_join!(
        pump(from_client, to_server, false, &current),
        pump(from_server, to_client, true, &current)
    )?;
    Ok(())
}

async fn pump(
    mut from: ReadHalf<'_>,
    mut to: WriteHalf<'_>,
    replies: bool,
    link: &(impl Fn() -> Link + Sync),
) -> std::io::Result<()> {
    let mut buffer = vec![0; 1 << 16];
    loop {
        let length = from.read(&mut buffer).await.unwrap_or(0);
        let vanishes = match link() {
            Link::Up => false,
            Link::Down => return Err(std::io::ErrorKind::ConnectionReset.into()),
            Link::BlackHole => true,
            Link::RepliesLost => replies,
        };
        match (length, vanishes) {
            (0, true) => return Ok(()),
            (0, false) => return to.shutdown().await,
            (_, true) => {}
            (_, false) => to.write_all(&buffer[..length]).await?,
        }
    }
}
