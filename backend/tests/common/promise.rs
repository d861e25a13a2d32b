//! Holds the command line or the API to its file in `frozen`.

use std::collections::BTreeSet;

/// Others rely on every line of `promised`. Add to the file, and take nothing away.
#[track_caller]
pub fn assert_kept(promised: &str, now: &BTreeSet<String>) {
    let promised = BTreeSet::from_iter(promised.lines().map(String::from));
    let [gone, new] =
        [&promised - now, now - &promised].map(|lines| Vec::from_iter(lines).join("\n"));
    assert!(gone.is_empty(), "these were promised, and are gone:\n{gone}");
    assert!(new.is_empty(), "add these to the file:\n{new}");
}
