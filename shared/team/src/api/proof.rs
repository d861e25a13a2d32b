//! The bodies for a revision's proof, and for the gate that holds releases to it.

use serde::{Deserialize, Serialize};

bodies! { enums:
    /// The result of a proof, from the best to the worst.
    #[derive(PartialOrd, Ord)]
    pub enum ProofResult { Proved, Undecided, Violated }

    /// While a project's gate is on, no violated revision is approved or signed, and an undecided
    /// one needs its approver's reason.
    pub enum ProofGate { Off, On }
}

bodies! { requests:
    pub struct Approval {
        /// An optional remark, which becomes a comment on the revision.
        pub text: Option<String>,
        /// Why the revision may be released although its proof is undecided.
        pub reason: Option<String>,
    }

    pub struct ProofGateSetting {
        pub proof_gate: ProofGate,
    }
}

bodies! { answers:
    pub struct ProofStatus {
        /// The version of Pointwork that proves the revision.
        pub version: String,
        /// Null while the server is still proving the revision. Ask again.
        pub proof: Option<Proof>,
        /// The reason that the revision's approver has stated for this undecided proof.
        pub reason: Option<String>,
    }

    /// What the server has proved of the logic in a revision's images.
    #[derive(PartialEq)]
    pub struct Proof {
        pub result: ProofResult,
        /// Why the prover could not work on an image, such as that the image has no logic. With any
        /// obstacle, the result is at best `undecided`.
        pub obstacles: Vec<String>,
        /// How many properties are proved.
        pub proved_properties: usize,
        /// The properties that are not proved, with the violated ones first.
        pub findings: Vec<ProofFinding>,
        /// The places at which the layout gets less than the properties say.
        pub exceptions: Vec<ProofException>,
        /// What the proof takes for granted.
        pub assumptions: Vec<String>,
    }

    /// A property that is violated or undecided.
    #[derive(PartialEq)]
    pub struct ProofFinding {
        /// The property's name, such as `no-collision`.
        pub property: String,
        /// What the property says.
        pub statement: String,
        /// The name of the section, device or route.
        pub subject: String,
        pub result: ProofResult,
        /// What goes wrong, if that is known.
        pub message: Option<String>,
    }

    #[derive(PartialEq)]
    pub struct ProofException {
        /// An element's id.
        pub element: String,
        pub message: String,
    }
}
