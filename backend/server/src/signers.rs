//! Who may sign a project's releases, and how many of them must.

use std::collections::BTreeMap;

use pointwork_builder::PublicKey;
use serde::Deserialize;

use crate::database::{Connection, sql};
use crate::error::{Error, Result};

/// The members who may sign now, and have a key to sign with.
pub struct Signers {
    /// How many members must sign a release.
    pub threshold: u32,
    /// The PEM of each member's key, by the name of the member's account.
    key_pems: BTreeMap<String, String>,
}

impl Signers {
    pub async fn read(reader: &mut Connection, project: i64) -> Result<Self> {
        #[derive(Deserialize)]
        struct Member {
            account: String,
            public_key: String,
        }
        let members = sql!(
            "SELECT account, public_key FROM members JOIN accounts ON name = account
             WHERE project = $1 AND public_key IS NOT NULL
               AND standing <> 'disabled' AND (role <> 'viewer' OR standing = 'administrator')",
            project
        );
        let members = members.all::<Member>(reader).await?;
        let key_pems = members.into_iter().map(|member| (member.account, member.public_key));
        let key_pems = key_pems.collect();
        let threshold = sql!("SELECT threshold FROM projects WHERE number = $1", project);
        Ok(Self { threshold: threshold.first(reader).await?.unwrap_or(u32::MAX), key_pems })
    }

    /// Whether this account may sign, and with this very key.
    pub fn include(&self, account: &str, key_pem: &str) -> bool {
        self.key_pems.get(account).is_some_and(|known| known == key_pem)
    }

    pub fn keys(&self) -> Result<Vec<[u8; 32]>> {
        let key = |pem: &String| Ok(PublicKey::from_pem(pem).map_err(Error::internal)?.to_bytes());
        self.key_pems.values().map(key).collect()
    }
}
