//! The bodies of the API's requests and answers. Programs rely on these keys: add to them freely, but
//! rename nothing. Times are milliseconds since 1970.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// A request refuses keys that it does not know, so that no slip of the pen is passed over.
macro_rules! bodies {
    (requests: $($item:item)*) => {
        bodies! { answers: $(#[serde(deny_unknown_fields)] $item)* }
    };
    (words: $($item:item)*) => {
        bodies! { answers: $(#[derive(Copy, PartialEq, Eq)] #[serde(rename_all = "snake_case")] $item)* }
    };
    (answers: $($item:item)*) => {$(
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
        $item
    )*};
}

bodies! { words:
    /// In one project.
    pub enum Role { Viewer, Designer, Checker, Administrator }

    /// On the server. Its administrators are also those of every project.
    #[cfg_attr(feature = "schema", schema(as = Standing))]
    pub enum AccountStatus { Member, Administrator, Disabled }

    pub enum Review { Draft, Proposed, Approved, Rejected }

    pub enum Side { Mine, Theirs }

    /// What a revision would do to a unit.
    pub enum Effect { Unchanged, Changed, Removed, NotRecorded }
}

impl Role {
    pub const ALL: [Self; 4] = [Self::Viewer, Self::Designer, Self::Checker, Self::Administrator];
    pub const DESIGNING: &[Self] = &[Self::Designer, Self::Administrator];
    pub const CHECKING: &[Self] = &[Self::Checker, Self::Administrator];
    pub const WORKING: &[Self] = &[Self::Designer, Self::Checker, Self::Administrator];
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Mine { Self::Theirs } else { Self::Mine }
    }
}

/// One of the enums above, as the API writes it.
pub fn word(value: impl Serialize) -> String {
    serde_json::json!(value).as_str().unwrap_or_default().into()
}

bodies! { requests:
    pub struct Login {
        pub name: String,
        pub password: String,
    }

    pub struct NewAccount {
        pub name: String,
        pub password: String,
        /// By default a member. The first account is always an administrator.
        pub standing: Option<AccountStatus>,
    }

    /// What is left out stays. A new password ends the account's sessions and tokens.
    pub struct AccountChange {
        pub password: Option<String>,
        pub standing: Option<AccountStatus>,
    }

    pub struct PasswordChange {
        pub old: String,
        pub new: String,
    }

    pub struct NewToken {
        pub label: String,
    }

    pub struct NewProject {
        pub message: String,
        /// A project file.
        #[cfg_attr(feature = "schema", schema(value_type = Object))]
        pub content: Box<RawValue>,
    }

    pub struct Save {
        /// The revision that was edited.
        pub base: i64,
        /// If it is given, the base must have it.
        pub base_fingerprint: Option<String>,
        /// The fingerprints of versions that the caller has sent from this base, and has edited
        /// further. A merge starts from the last of them that was saved, so an edit can be taken back.
        pub sent_since: Option<Vec<String>>,
        pub message: String,
        /// A project file.
        #[cfg_attr(feature = "schema", schema(value_type = Object))]
        pub content: Box<RawValue>,
        pub choices: Option<Choices>,
    }

    /// They count only while `head` is the latest revision, so that nothing unseen is overwritten.
    pub struct Choices {
        pub head: i64,
        /// By the conflict's id.
        pub keep: BTreeMap<String, Side>,
    }

    pub struct Restoring {
        /// The latest revision, as the caller knows it.
        pub head: i64,
    }

    /// It becomes a comment.
    pub struct Remark {
        pub text: Option<String>,
    }

    pub struct NewComment {
        /// An element's id.
        pub element: Option<String>,
        pub text: String,
    }

    pub struct Membership {
        pub role: Role,
        /// The PEM of the key that the member signs with. If it is left out, any key stays. An empty
        /// one takes that away.
        pub public_key: Option<String>,
    }

    pub struct Policy {
        /// How many members must sign a release.
        pub threshold: u32,
    }

    pub struct Signing {
        pub revision: i64,
        /// By name, in Base64: the manifest and every image, signed with the caller's key.
        pub files: BTreeMap<String, String>,
    }

    /// All in Base64.
    pub struct Signatures {
        /// The manifest's file, signed with the caller's key.
        pub manifest: String,
        /// By the name of each image's binary file: the caller's Ed25519 signature of its digest.
        pub images: BTreeMap<String, String>,
    }

    pub struct Correcting {
        pub reason: String,
    }

    pub struct NewFlashing {
        /// The revision whose release they now carry.
        pub release: i64,
        pub units: Vec<String>,
    }
}

bodies! { answers:
    /// The body of every answer with a status of 400 or more.
    pub struct Failure {
        pub error: Fault,
    }

    pub struct Fault {
        pub code: String,
        pub message: String,
        /// With the code `conflict`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub clash: Option<Clash>,
    }

    pub struct Clash {
        pub head: i64,
        pub conflicts: Vec<Conflict>,
    }

    /// Changes that can only be kept together, from one side.
    pub struct Conflict {
        pub id: String,
        pub parts: Vec<Contested>,
        /// What differs, in an engineer's words.
        #[serde(default)]
        pub values: Vec<ContestedValue>,
        /// More differ than `values` lists.
        #[serde(default)]
        pub has_more_values: bool,
        /// Who saved their side.
        #[serde(default)]
        pub colleagues: Vec<String>,
        /// Null while nobody has chosen.
        pub kept: Option<Side>,
    }

    /// Each version is text with its unit, such as `1250 m`.
    pub struct ContestedValue {
        pub element: String,
        pub property: String,
        pub base: String,
        pub mine: String,
        pub theirs: String,
        /// Its place in the project, such as `objects/N3/offset_mm`.
        pub path: String,
    }

    /// Each version is JSON text, or null where it does not exist.
    pub struct Contested {
        pub subject: String,
        pub base: Option<String>,
        pub mine: Option<String>,
        pub theirs: Option<String>,
    }

    pub struct Session {
        /// Null for a stranger.
        pub account: Option<String>,
        pub is_administrator: bool,
        /// False on loopback while there is no account.
        pub needs_login: bool,
        /// With a cookie, every request that changes anything sends it as `X-CSRF-Token`.
        pub csrf_token: Option<String>,
    }

    pub struct Account {
        pub number: i64,
        pub name: String,
        pub standing: AccountStatus,
    }

    pub struct Token {
        pub number: i64,
        pub label: String,
        pub at_ms: i64,
        /// Only in the answer that makes it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub secret: Option<String>,
    }

    pub struct Project {
        pub number: i64,
        /// That of its latest revision.
        pub name: String,
        pub head: i64,
        pub threshold: u32,
        /// The caller's.
        pub role: Role,
    }

    pub struct Member {
        /// The account's.
        pub number: i64,
        pub name: String,
        pub role: Role,
        pub key_id: Option<String>,
    }

    pub struct Revision {
        pub number: i64,
        pub author: String,
        pub at_ms: i64,
        pub message: String,
        /// SHA-256 of its project file.
        pub fingerprint: String,
        /// The revision that its author edited. If others were saved since, it is a merge.
        pub base: Option<i64>,
        /// How many merges ended in it.
        #[serde(default)]
        pub merges: i64,
        /// How many conflicts were decided in them.
        #[serde(default)]
        pub decided_conflicts: i64,
        pub review: Review,
        /// Who last changed `review`.
        pub reviewer: Option<String>,
    }

    pub struct Saved {
        pub project: i64,
        /// The latest. A save that changes nothing makes no new one.
        pub revision: Revision,
        /// It holds other people's changes, so the caller must go on from it.
        pub is_merged: bool,
        /// What the caller should check after the merge.
        pub notes: Vec<String>,
        /// The number under which the merge is kept, with the version that was sent.
        pub merge: Option<i64>,
    }

    /// A save that met other people's revisions.
    pub struct Merge {
        pub number: i64,
        pub author: String,
        pub at_ms: i64,
        pub message: String,
        /// The revision that its author edited.
        pub base: i64,
        /// The revision that was the latest, and so holds their side whole.
        pub head: i64,
        /// The revision that it ended in. That is `head` if none of its changes was kept.
        pub revision: i64,
        /// SHA-256 of the version that was sent.
        pub fingerprint: String,
        /// Those that its author decided. Their `parts` are left out.
        pub conflicts: Vec<Conflict>,
        pub notes: Vec<String>,
    }

    pub struct Comment {
        pub number: i64,
        pub author: String,
        pub at_ms: i64,
        pub element: Option<String>,
        pub text: String,
    }

    pub struct Release {
        /// That of its revision.
        pub number: i64,
        /// As its images name it.
        pub id: String,
        /// Null until enough members have signed, and it has been verified.
        pub offered_ms: Option<i64>,
        /// Those whose signatures count.
        #[serde(default)]
        pub signers: Vec<String>,
        /// Those who have signed, but with a key or a role that they no longer have, or other bytes.
        #[serde(default)]
        pub lapsed: Vec<String>,
        /// Fewer signatures count than the project needs. It can be signed, even if it is offered.
        #[serde(default)]
        pub falls_short: bool,
    }

    pub struct ReleaseContents {
        pub images: Vec<ReleasedImage>,
        pub warnings: Vec<Warning>,
    }

    pub struct ReleasedImage {
        pub unit: String,
        /// The name of its binary file in the zip.
        pub file: String,
        pub security_counter: u32,
        /// In hex, as in a project.
        pub flash_address: String,
        /// The earlier release that made it. Null if it is new.
        pub keeps_image_of: Option<i64>,
    }

    pub struct Warning {
        /// A diagnostic's, such as `flash-address-missing`.
        pub code: String,
        pub unit: String,
        pub message: String,
    }

    pub struct EarlierImages {
        pub images: Vec<EarlierImage>,
    }

    pub struct EarlierImage {
        pub unit: String,
        /// Its binary file, in Base64.
        pub content: String,
    }

    pub struct Flashing {
        pub number: i64,
        pub unit: String,
        pub release: i64,
        pub author: String,
        pub at_ms: i64,
        /// If it is there, the record was wrong and does not count.
        pub correction: Option<Correction>,
    }

    pub struct Correction {
        pub author: String,
        pub at_ms: i64,
        pub reason: String,
    }

    pub struct Impact {
        pub units: Vec<UnitImpact>,
    }

    pub struct UnitImpact {
        pub unit: String,
        /// The release that it was last recorded to carry.
        pub carries: Option<i64>,
        pub effect: Effect,
        /// Why its security counter would keep the revision from being released.
        pub counter_fault: Option<String>,
        /// The earlier release whose image for it is carried. Null if it gets a new image.
        pub keeps_image_of: Option<i64>,
    }

    pub struct AuditEntry {
        pub number: i64,
        pub at_ms: i64,
        pub account: String,
        pub project: Option<i64>,
        pub action: String,
        /// JSON text.
        pub detail: String,
        pub hash: String,
    }
}

/// The latest first.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Page<T> {
    pub items: Vec<T>,
    /// Give it as `before` for the next page. Null on the last.
    pub next: Option<i64>,
}
