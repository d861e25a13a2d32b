//! The bodies of the API's requests and answers. Programs rely on these keys: add to them freely,
//! but rename nothing. Times are milliseconds since 1970.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// Derives the traits of the API's types. A request refuses unknown keys, so that no typing mistake
/// is passed over.
macro_rules! bodies {
    (requests: $($item:item)*) => {
        bodies! { answers: $(#[serde(deny_unknown_fields)] $item)* }
    };
    (enums: $($item:item)*) => {
        bodies! { answers: $(#[derive(Copy, PartialEq, Eq)] #[serde(rename_all = "snake_case")] $item)* }
    };
    (answers: $($item:item)*) => {$(
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
        $item
    )*};
}

// The module comes after the macro, which it uses.
mod proof;
pub use proof::{
    Approval, Proof, ProofException, ProofFinding, ProofGate, ProofGateSetting, ProofResult,
    ProofStatus,
};

bodies! { enums:
    /// A member's role in one project.
    pub enum Role { Viewer, Designer, Checker, Administrator }

    /// An account's status on the server. The server's administrators also administer every
    /// project.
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
    /// The roles that may comment, sign and record flashings: all but a viewer.
    pub const CONTRIBUTING: &[Self] = &[Self::Designer, Self::Checker, Self::Administrator];
}

impl Side {
    pub fn other(self) -> Self {
        if self == Self::Mine { Self::Theirs } else { Self::Mine }
    }
}

/// A value of one of this module's enums, as the API writes it.
pub fn api_name(value: impl Serialize) -> String {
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
        /// The account's status, by default `member`. The first account is always an administrator.
        pub standing: Option<AccountStatus>,
    }

    /// A change to an account. What is left out stays as it is. A new password ends the account's
    /// sessions and tokens.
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
        /// If this is given, the base revision must have this fingerprint.
        pub base_fingerprint: Option<String>,
        /// The fingerprints of versions that the caller has sent from this base, and has edited
        /// further. A merge starts from the last of them that was saved, so an edit can be taken
        /// back.
        pub sent_since: Option<Vec<String>>,
        pub message: String,
        /// A project file.
        #[cfg_attr(feature = "schema", schema(value_type = Object))]
        pub content: Box<RawValue>,
        pub choices: Option<Choices>,
    }

    /// Decisions on conflicts. They count only while `head` is the latest revision, so that nothing
    /// unseen is overwritten.
    pub struct Choices {
        pub head: i64,
        /// The side to keep, by the conflict's id.
        pub keep: BTreeMap<String, Side>,
    }

    /// A request to save an earlier revision again as the latest.
    #[cfg_attr(feature = "schema", schema(as = Restoring))]
    pub struct NewRestoration {
        /// The latest revision, as the caller knows it.
        pub head: i64,
    }

    /// An optional remark, which becomes a comment on the revision.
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
        /// The PEM of the key that the member signs with. If this is left out, the member's key
        /// stays. An empty text removes the key.
        pub public_key: Option<String>,
    }

    pub struct Policy {
        /// How many members must sign a release.
        pub threshold: u32,
    }

    /// The files of a revision's release, as the caller has signed them.
    #[cfg_attr(feature = "schema", schema(as = Signing))]
    pub struct SignedFiles {
        pub revision: i64,
        /// The manifest and every image, signed with the caller's key: each file in Base64, by its
        /// name.
        pub files: BTreeMap<String, String>,
    }

    /// The caller's signatures of a release, all in Base64.
    pub struct Signatures {
        /// The manifest's file, signed with the caller's key.
        pub manifest: String,
        /// By the name of each image's binary file: the caller's Ed25519 signature of its digest.
        pub images: BTreeMap<String, String>,
    }

    /// A request to mark the record of a flashing as wrong.
    #[cfg_attr(feature = "schema", schema(as = Correcting))]
    pub struct NewCorrection {
        pub reason: String,
    }

    pub struct NewFlashing {
        /// The revision whose release the units now carry.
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
        /// The conflicts to decide. Present only with the code `conflict`.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub clash: Option<OpenConflicts>,
    }

    /// The conflicts that keep a save from being merged with the revision `head`.
    #[cfg_attr(feature = "schema", schema(as = Clash))]
    pub struct OpenConflicts {
        pub head: i64,
        pub conflicts: Vec<Conflict>,
    }

    /// Changes that can only be kept together, from one side.
    pub struct Conflict {
        pub id: String,
        pub parts: Vec<ContestedPart>,
        /// What differs, in an engineer's words.
        #[serde(default)]
        pub values: Vec<ContestedValue>,
        /// Whether more values differ than `values` lists.
        #[serde(default)]
        pub has_more_values: bool,
        /// The colleagues who saved the side `theirs`.
        #[serde(default)]
        pub colleagues: Vec<String>,
        /// The side that was kept. Null while nobody has chosen.
        pub kept: Option<Side>,
    }

    /// One value that differs in a conflict. Each version is text with its unit, such as `1250 m`.
    pub struct ContestedValue {
        pub element: String,
        pub property: String,
        pub base: String,
        pub mine: String,
        pub theirs: String,
        /// The value's place in the project, such as `objects/N3/offset_mm`.
        pub path: String,
    }

    /// One part of the project that differs in a conflict. Each version is JSON text, or null where
    /// the part does not exist.
    #[cfg_attr(feature = "schema", schema(as = Contested))]
    pub struct ContestedPart {
        pub subject: String,
        pub base: Option<String>,
        pub mine: Option<String>,
        pub theirs: Option<String>,
    }

    pub struct Session {
        /// The caller's account. Null if the caller is not logged in.
        pub account: Option<String>,
        pub is_administrator: bool,
        /// Whether a login is needed. False on loopback while there is no account.
        pub needs_login: bool,
        /// With a session cookie, every request that changes anything must send this as
        /// `X-CSRF-Token`.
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
        /// The token's secret. Only the answer that creates the token has it.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        pub secret: Option<String>,
    }

    pub struct Project {
        pub number: i64,
        /// The project's name in its latest revision.
        pub name: String,
        pub head: i64,
        pub threshold: u32,
        pub proof_gate: ProofGate,
        /// The caller's role in the project.
        pub role: Role,
    }

    pub struct Member {
        /// The number of the member's account.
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
        /// The SHA-256 of the revision's project file.
        pub fingerprint: String,
        /// The revision that the author edited. If others were saved since then, this revision is a
        /// merge.
        pub base: Option<i64>,
        /// How many merges ended in this revision.
        #[serde(default)]
        pub merges: i64,
        /// How many conflicts were decided in those merges.
        #[serde(default)]
        pub decided_conflicts: i64,
        pub review: Review,
        /// Who last changed `review`.
        pub reviewer: Option<String>,
    }

    pub struct Saved {
        pub project: i64,
        /// The latest revision. A save that changes nothing makes no new revision.
        pub revision: Revision,
        /// Whether the revision holds other people's changes. If so, the caller must go on from it.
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
        /// The revision that the author edited.
        pub base: i64,
        /// The revision that was the latest, and so holds the side `theirs` whole.
        pub head: i64,
        /// The revision that the merge ended in. That is `head` if none of the author's changes was
        /// kept.
        pub revision: i64,
        /// SHA-256 of the version that was sent.
        pub fingerprint: String,
        /// The conflicts that the author decided. Their `parts` are left out.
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
        /// The number of the released revision.
        pub number: i64,
        /// The release's id, as its images name it.
        pub id: String,
        /// When the release was offered. Null until enough members have signed and it has been
        /// verified.
        pub offered_ms: Option<i64>,
        /// The members whose signatures count.
        #[serde(default)]
        pub signers: Vec<String>,
        /// The members who have signed, but with a key or a role that they no longer have, or over
        /// other bytes.
        #[serde(default)]
        pub lapsed: Vec<String>,
        /// Whether fewer signatures count than the project needs. The release can then be signed,
        /// even if it is offered.
        #[serde(default)]
        pub falls_short: bool,
    }

    pub struct ReleaseContents {
        pub images: Vec<ReleasedImage>,
        pub warnings: Vec<Warning>,
    }

    pub struct ReleasedImage {
        pub unit: String,
        /// The name of the image's binary file in the zip.
        pub file: String,
        pub security_counter: u32,
        /// The flash address in hex, as in a project.
        pub flash_address: String,
        /// The earlier release that made the image. Null if the image is new.
        pub keeps_image_of: Option<i64>,
    }

    pub struct Warning {
        /// The diagnostic's code, such as `flash-address-missing`.
        pub code: String,
        pub unit: String,
        pub message: String,
    }

    pub struct EarlierImages {
        pub images: Vec<EarlierImage>,
    }

    pub struct EarlierImage {
        pub unit: String,
        /// The image's binary file, in Base64.
        pub content: String,
    }

    pub struct Flashing {
        pub number: i64,
        pub unit: String,
        pub release: i64,
        pub author: String,
        pub at_ms: i64,
        /// If there is a correction, the record was wrong and does not count.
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
        /// The release that the unit was last recorded to carry.
        pub carries: Option<i64>,
        pub effect: Effect,
        /// Why the unit's security counter would keep the revision from being released.
        pub counter_fault: Option<String>,
        /// The earlier release whose image the unit keeps. Null if the unit gets a new image.
        pub keeps_image_of: Option<i64>,
    }

    pub struct AuditEntry {
        pub number: i64,
        pub at_ms: i64,
        pub account: String,
        pub project: Option<i64>,
        pub action: String,
        /// The details of the action, as JSON text.
        pub detail: String,
        pub hash: String,
    }
}

/// One page of a list, with the latest item first.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(utoipa::ToSchema))]
pub struct Page<T> {
    pub items: Vec<T>,
    /// Give this as `before` to get the next page. Null on the last page.
    pub next: Option<i64>,
}
