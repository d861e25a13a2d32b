//! The team server. It keeps all its state in its [`Database`], so several servers can share one.
//!
//! [`serve`] runs it. A request passes `connections`, the access rules in `guard` and the body
//! limits in `intake`, and reaches a handler in `api` or a file of the [`Site`]. Handlers store
//! revisions through `saving` and releases through `signing`, and leave long computations to
//! `work`. An approval or a signature passes the `gate`, with a proof from `proving`.
//! The command line also uses [`accounts`], [`backup`] and [`integrity`] directly.
//!
//! This crate serves the `pointwork` binary alone. Other programs use the HTTP API.

pub mod accounts;
mod ancestor;
mod api;
pub mod audit;
pub mod backup;
mod caller;
mod carrying;
mod clock;
mod colleagues;
mod connections;
mod database;
mod digest;
mod error;
mod gate;
mod guard;
mod history;
mod intake;
pub mod integrity;
mod merges;
mod numbering;
mod packed;
mod probe;
mod proving;
mod queues;
mod release;
mod released;
mod saving;
mod signatures;
mod signers;
mod signing;
mod site;
mod state;
mod submission;
mod work;

use std::io;
use std::net::TcpListener;
use std::sync::Arc;

use axum::middleware::from_fn_with_state;

use connections::GRACE;
pub use database::Database;
pub use error::Error;
pub use proving::ProveFn;
pub use site::Site;
use state::Server;

/// Serves until the process is interrupted or terminated. Those signals are heeded from this call
/// on. With no database, it hands out the portal alone.
pub fn serve(
    listener: TcpListener,
    site: Site,
    database: Option<Database>,
) -> io::Result<impl Future<Output = io::Result<()>>> {
    serve_with_prover(listener, site, database, Arc::new(proving::prove_payload))
}

/// Serves as [`serve`] does, with another function in the prover's place. It is for tests, which
/// need violated revisions that the compiler does not write.
pub fn serve_with_prover(
    listener: TcpListener,
    site: Site,
    database: Option<Database>,
    prove: ProveFn,
) -> io::Result<impl Future<Output = io::Result<()>>> {
    let is_on_loopback = listener.local_addr()?.ip().is_loopback();
    let server = database.map(|database| Server::new(database, is_on_loopback, prove));
    let router = match server.clone() {
        Some(server) => api::router(&server)
            .merge(site::router(site))
            .layer(from_fn_with_state(server, guard::by_site)),
        None => api::without_database().merge(site::router(site)),
    };
    listener.set_nonblocking(true)?;
    let (listener, stop) = (tokio::net::TcpListener::from_std(listener)?, stop_signal()?);
    Ok(async move {
        if let Some(server) = &server {
            // Asking now keeps the answer at hand, even if the database goes away.
            server.is_open_to_other_hosts().await;
        }
        connections::serve(listener, api::with_one_error_shape(router), stop).await;
        if let Some(Server { database, .. }) = server {
            _ = tokio::time::timeout(GRACE, database.close()).await;
        }
        Ok(())
    })
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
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
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
