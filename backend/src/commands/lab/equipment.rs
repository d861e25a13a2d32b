//! The serial ports and sockets that lead to real equipment. None of them waits long enough to hold
//! up the lab's clock.

use std::fmt::{self, Display};
use std::io::{self, ErrorKind, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::time::Duration;

use serialport::SerialPort;

const MAX_WAIT: Duration = Duration::from_millis(50);
/// The most that is read from a port in one step, so that a peer cannot starve the other links.
const MAX_BYTES: usize = 1 << 16;

/// A connection to real equipment. Its `Display` says where it leads, as in "listens on …".
pub trait EquipmentPort: Display {
    fn receive(&mut self) -> io::Result<Vec<u8>>;

    /// Sends bytes. What the far end does not take is lost, as on a cut line.
    fn send(&mut self, bytes: &[u8]) -> io::Result<()>;
}

/// A serial port with eight data bits, no parity and one stop bit.
pub struct Serial(Box<dyn SerialPort>);

impl Serial {
    pub fn open(device: &str, baud: u32) -> serialport::Result<Self> {
        serialport::new(device, baud).timeout(MAX_WAIT).open().map(Self)
    }
}

impl EquipmentPort for Serial {
    fn receive(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = vec![0; MAX_BYTES.min(self.0.bytes_to_read()? as usize)];
        self.0.read_exact(&mut bytes)?;
        Ok(bytes)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self.0.write_all(bytes) {
            Err(error) if error.kind() == ErrorKind::TimedOut => Ok(()),
            sent => sent,
        }
    }
}

impl Display for Serial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "is on {}", self.0.name().unwrap_or_default())
    }
}

/// A TCP link to one peer at a time. A peer that has gone is called again or waited for.
pub struct Socket {
    address: SocketAddr,
    listener: Option<TcpListener>,
    peer: Option<TcpStream>,
}

impl Socket {
    pub fn calling(address: SocketAddr) -> Self {
        Self { address, listener: None, peer: None }
    }

    pub fn listening(address: SocketAddr) -> io::Result<Self> {
        let listener = TcpListener::bind(address)?;
        listener.set_nonblocking(true)?;
        Ok(Self { address: listener.local_addr()?, listener: Some(listener), peer: None })
    }

    fn connect(&self) -> io::Result<TcpStream> {
        let peer = match &self.listener {
            Some(listener) => listener.accept()?.0,
            None => TcpStream::connect_timeout(&self.address, MAX_WAIT)?,
        };
        peer.set_nonblocking(true)?;
        peer.set_nodelay(true)?;
        Ok(peer)
    }
}

impl EquipmentPort for Socket {
    fn receive(&mut self) -> io::Result<Vec<u8>> {
        self.peer = self.peer.take().or_else(|| self.connect().ok());
        let mut bytes = vec![0; MAX_BYTES];
        let count = match self.peer.as_mut().map(|peer| peer.read(&mut bytes)) {
            Some(Ok(count @ 1..)) => count,
            Some(Err(error)) if error.kind() == ErrorKind::WouldBlock => 0,
            _ => {
                self.peer = None;
                0
            }
        };
        bytes.truncate(count);
        Ok(bytes)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.peer.take_if(|peer| peer.write_all(bytes).is_err());
        Ok(())
    }
}

impl Display for Socket {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.listener.is_some() { "listens on" } else { "calls" };
        write!(f, "{verb} {}", self.address)
    }
}
