//! An office whose server runs in this process, with a function of the test's in the prover's place.

use std::net::TcpListener;
use std::sync::Arc;

use pointwork_layout::Project;
use pointwork_prover::{Excuses, Proof, ProofError, Prover};
use pointwork_server::Database;
use serde_json::Value;
use tokio::runtime::Runtime;

use crate::office::Office;
use crate::support::{DATA, Store};

pub type Outcome = Result<Proof, ProofError>;

/// Moves the office's clients to a second server on its database. That server runs until the
/// runtime is dropped.
#[must_use]
pub fn replace_prover(
    store: &Store,
    office: &mut Office,
    prove: impl Fn(&Project, &[u8], Excuses) -> Outcome + Send + Sync + 'static,
) -> Runtime {
    let runtime = Runtime::new().unwrap();
    let database = match &store.postgresql {
        Some(server) => runtime.block_on(Database::at(&server.url())),
        None => runtime.block_on(Database::in_folder(&store.folder.path().join(DATA))),
    };
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/", listener.local_addr().unwrap());
    let entered = runtime.enter();
    let serving = pointwork_server::serve_with_prover(
        listener,
        &[],
        Some(database.unwrap()),
        Arc::new(prove),
    );
    runtime.spawn(serving.unwrap());
    drop(entered);
    for client in [&mut office.root, &mut office.designer, &mut office.checker] {
        client.address.clone_from(&address);
    }
    runtime
}

pub fn on_true_rails(project: &Project, payload: &[u8], excuses: Excuses) -> Outcome {
    Ok(Prover::new(project, payload, excuses)?.prove(&mut |_| {}))
}

/// Holds the logic against the passing loop with the legs of P1 changed over, which it violates.
pub fn on_swapped_legs(project: &Project, payload: &[u8], excuses: Excuses) -> Outcome {
    let mut file: Value = project.to_json().parse().unwrap();
    file["tracks"][1]["start"]["port"] = "left".into();
    file["tracks"][2]["start"]["port"] = "right".into();
    on_true_rails(&Project::from_json(&file.to_string()).unwrap(), payload, excuses)
}
