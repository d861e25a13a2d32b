//! The team server. It keeps all that it knows in its database, so that several can share one.
//!
//! This crate serves the `pointwork` binary alone. Other programs use the HTTP API.

pub mod accounts;
mod api;
pub mod audit;
pub mod backup;
mod caller;
mod carrying;
mod database;
mod error;
mod guard;
mod history;
mod release;
mod released;
mod site;
mod work;

use std::io;
use std::net::TcpListener;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use axum::middleware::from_fn_with_state;

pub use database::Database;
pub use error::Error;
pub use site::Site;

/// After a signal to stop, requests that have begun get this long to finish.
const GRACE: Duration = Duration::from_secs(30);

#[derive(Clone)]
struct Server {
    database: Database,
    is_on_loopback: bool,
    /// What `needs_login` last found. It lets the portal's files out while the database is away.
    needed_login: Arc<AtomicBool>,
}

/// It serves until it is interrupted or terminated, which it heeds from this call on. With no
/// database, it hands out the portal alone.
pub fn serve(
    listener: TcpListener,
    site: Site,
    database: Option<Database>,
) -> io::Result<impl Future<Output = io::Result<()>>> {
    let is_on_loopback = listener.local_addr()?.ip().is_loopback();
    let mut router = site::router(site);
    let needed_login = Arc::default();
    let server = database.map(|database| Server { database, is_on_loopback, needed_login });
    if let Some(server) = server.clone() {
        router = api::router(&server)
            .merge(router)
            .layer(from_fn_with_state(server, guard::at_the_door));
    }
    listener.set_nonblocking(true)?;
    let listener =
        axum::serve::ListenerExt::tap_io(tokio::net::TcpListener::from_std(listener)?, |own| {
            _ = own.set_nodelay(true);
        });
    let (stop, stopping) = tokio::sync::oneshot::channel();
    let signal = told_to_stop()?;
    let serving =
        axum::serve(listener, api::with_one_error_shape(router)).with_graceful_shutdown(async {
            signal.await;
            _ = stop.send(());
        });
    Ok(async move {
        if let Some(server) = &server {
            // If this fails, the first request from elsewhere asks again.
            _ = server.is_open_to_other_hosts().await;
        }
        tokio::select! {
            served = serving => served?,
            () = async { _ = stopping.await; tokio::time::sleep(GRACE).await } => {}
        }
        if let Some(Server { database, .. }) = server {
            _ = tokio::time::timeout(GRACE, database.close()).await;
        }
        Ok(())
    })
}

#[cfg(unix)]
fn told_to_stop() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn told_to_stop() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
