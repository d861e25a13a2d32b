//! The commands that work on the server's database, whether or not it is being served.

use std::fs::File;
use std::io::{BufWriter, IsTerminal, stdin};

use pointwork_layout::{Code, Diagnostic};
use pointwork_server::accounts::{self, AccountChange, AccountStatus, NewAccount};
use pointwork_server::audit::OPERATOR;
use pointwork_server::backup::RestoreOptions;
use pointwork_server::{Database, backup, integrity};
use serde_json::json;

use crate::arguments::{Accounts, Audit, Backup, Restore, Storage};
use crate::outputs::{Draft, Readers};
use crate::report::{Outcome, Report, failed, unreadable};

/// Whether a command may make a new database.
#[derive(PartialEq)]
pub enum Need {
    Any,
    /// The database must exist, so that a mistyped folder does not pass for an empty database.
    Existing,
}

pub fn block_on(work: impl Future<Output = Outcome>) -> Outcome {
    let runtime = tokio::runtime::Runtime::new().map_err(|error| failed(error.to_string()))?;
    let outcome = runtime.block_on(work);
    runtime.shutdown_background();
    outcome
}

/// Opens the database. Its URL may hold a password, so no message repeats the URL.
pub async fn open(storage: &Storage, need: Need) -> Result<Database, Diagnostic> {
    if let Some(url) = &storage.database {
        return Database::at(url).await.map_err(|error| failed(format!("--database: {error}")));
    }
    let folder = storage.data.clone().or_else(|| Some(dirs::data_local_dir()?.join("pointwork")));
    let folder = folder.ok_or_else(|| failed("There is no home folder. Give --data."))?;
    if need == Need::Existing && !Database::is_in(&folder) {
        return Err(failed(format!("{}: it holds no database", folder.display())));
    }
    let database = Database::in_folder(&folder).await;
    database.map_err(|error| failed(format!("{}: {error}", folder.display())))
}

fn with_database(
    storage: &Storage,
    need: Need,
    work: impl AsyncFnOnce(&Database) -> Outcome,
) -> Outcome {
    block_on(async {
        let database = open(storage, need).await?;
        let outcome = work(&database).await;
        database.close().await;
        outcome
    })
}

pub fn account(command: &Accounts) -> Outcome {
    let (Accounts::Add { holder, .. } | Accounts::Password(holder)) = command;
    let need = if matches!(command, Accounts::Add { .. }) { Need::Any } else { Need::Existing };
    let (name, password) = (holder.name.clone(), new_password()?);
    with_database(&holder.storage, need, async |database| {
        let account = match *command {
            Accounts::Add { administrator, .. } => {
                let standing = administrator.then_some(AccountStatus::Administrator);
                accounts::add(database, OPERATOR, NewAccount { name, password, standing }).await
            }
            Accounts::Password(_) => {
                let change = AccountChange { password: Some(password), standing: None };
                accounts::change(database, OPERATOR, &name, change).await
            }
        };
        let account = account.map_err(|error| failed(error.to_string()))?;
        let text = format!(
            "The account {} is stored. Its standing: {:?}.\n",
            account.name, account.standing
        );
        Ok(Report::new(text, account, Vec::new()))
    })
}

fn new_password() -> Result<String, Diagnostic> {
    let unread = |error| failed(format!("The password cannot be read: {error}"));
    if !stdin().is_terminal() {
        let line = stdin().lines().next().unwrap_or(Ok(String::new())).map_err(unread)?;
        return Ok(line.trim_start_matches('\u{FEFF}').into());
    }
    let first = rpassword::prompt_password("New password: ").map_err(unread)?;
    let second = rpassword::prompt_password("The same again: ").map_err(unread)?;
    if first != second {
        return Err(failed("The two passwords differ."));
    }
    Ok(first)
}

pub fn audit(Audit { head, storage }: &Audit) -> Outcome {
    with_database(storage, Need::Existing, async |database| {
        let checked = integrity::check(database, head.as_deref()).await;
        let checked = checked.map_err(|error| failed(error.to_string()))?;
        let errors = Vec::from_iter(
            checked.findings.iter().map(|finding| Diagnostic::error(Code::AuditLogBroken, finding)),
        );
        let verdict = if errors.is_empty() { "agree" } else { "DO NOT agree" };
        let text = format!(
            "{} entries and {} revisions {verdict} with the chain.\nIts head: {}\n",
            checked.entries, checked.revisions, checked.head
        );
        Ok(Report::new(text, checked, errors))
    })
}

pub fn backup(Backup { output, storage }: &Backup) -> Outcome {
    with_database(storage, Need::Existing, async |database| {
        let mut draft = Draft::new(output, Readers::OwnerOnly)?;
        let rows = backup::write(database, BufWriter::new(&mut draft)).await;
        let rows = rows.map_err(|error| failed(format!("{}: {error}", output.display())))?;
        draft.commit()?;
        let text = format!("Wrote {rows} rows to {}\n", output.display());
        Ok(Report::new(text, json!({"file": output.to_string_lossy(), "rows": rows}), Vec::new()))
    })
}

pub fn restore(Restore { file, replace, skip_numbers, storage }: &Restore) -> Outcome {
    let source = File::open(file).map_err(|error| unreadable(file, error))?;
    let options = RestoreOptions { may_replace: *replace, skipped_numbers: *skip_numbers };
    with_database(storage, Need::Any, async |database| {
        let restored = backup::restore(database, source, options).await;
        let restored = restored
            .map_err(|error| failed(format!("{} was not restored. {error}.", file.display())))?;
        let numbering = match restored.skipped_numbers {
            Some(0) => String::new(),
            Some(skipped) => format!(
                "New projects and revisions skip {skipped} numbers, which may have been used since \
                 the backup.\n"
            ),
            None => {
                "The backup does not tell its age, so revision numbers go on from it. If anyone \
                     has saved since, restore it again with --replace --skip-numbers N, where N is \
                     more than they saved.\n"
                    .into()
            }
        };
        let text = format!("Restored {} rows.\n{numbering}", restored.rows);
        Ok(Report::new(text, restored, Vec::new()))
    })
}
