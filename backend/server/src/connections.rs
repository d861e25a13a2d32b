//! Accepts connections, and closes those that fall silent.

use std::pin::pin;
use std::time::Duration;

use axum::Router;
use axum::serve::Listener;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::server::graceful::GracefulShutdown;
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio_io_timeout::TimeoutStream;

/// How long a client may take over a request's headers, stay idle, or neither send nor read.
pub const MAX_SILENCE: Duration = Duration::from_secs(20);
/// After a signal to stop, requests that have begun get this long to finish.
pub const GRACE: Duration = Duration::from_secs(30);

pub async fn serve(mut listener: TcpListener, router: Router, stop: impl Future<Output = ()>) {
    let mut http = http1::Builder::new();
    // This time-out also runs between two requests, and so ends idle connections.
    http.timer(TokioTimer::new()).header_read_timeout(MAX_SILENCE);
    let (open, mut stop) = (GracefulShutdown::new(), pin!(stop));
    loop {
        let (stream, _) = tokio::select! {
            // Unlike tokio's, this `accept` waits out errors such as a lack of file handles.
            accepted = Listener::accept(&mut listener) => accepted,
            () = &mut stop => break,
        };
        _ = stream.set_nodelay(true);
        let mut stream = TimeoutStream::new(stream);
        stream.set_write_timeout(Some(MAX_SILENCE));
        let (stream, service) =
            (TokioIo::new(Box::pin(stream)), TowerToHyperService::new(router.clone()));
        tokio::spawn(open.watch(http.serve_connection(stream, service)));
    }
    drop(listener);
    _ = tokio::time::timeout(GRACE, open.shutdown()).await;
}
