//! What a message leaves out when its group has too few balises.

#[derive(Clone, Copy)]
pub enum Omission {
    NationalValues,
    ProfileSteps,
    Linking,
}

/// The omissions in the words of a warning, to follow "has no room for".
pub fn describe(omissions: &[Omission]) -> String {
    let words = omissions.iter().map(|omission| match omission {
        Omission::NationalValues => "the national values",
        Omission::ProfileSteps => {
            "every step of its profiles, which are merged toward the restrictive side"
        }
        Omission::Linking => "all of its linking",
    });
    Vec::from_iter(words).join(", or for ")
}

/// The omissions as a waiver's key holds them.
///
/// These are the words of release 1's warning. Projects store them, so they never change, whatever
/// [`describe`] says.
pub fn waiver_fact(omissions: &[Omission]) -> String {
    let words = omissions.iter().map(|omission| match omission {
        Omission::NationalValues => "the national values",
        Omission::ProfileSteps => {
            "every step of its profiles, which are merged toward the restrictive side"
        }
        Omission::Linking => "all of its linking",
    });
    Vec::from_iter(words).join(", or for ")
}
