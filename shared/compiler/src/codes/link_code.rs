//! Makes the codes of a list, and gives each its number.

use pointwork_layout::follow::{self, PinKey};
use pointwork_layout::{Code, Diagnostic, Id, Project};

use super::subjects::{Subject, Subjects};
use super::{CodeTarget, Function, List, mnemonics, pin_lookup};
use crate::{Compilation, numbering};

/// One row of a code list.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinkCode {
    pub number: u16,
    pub is_pinned: bool,
    pub function: Function,
    /// A name that is unique in its list, and made of capitals, digits and underscores.
    pub mnemonic: String,
    /// The key that the number is pinned under. It is made of ids, so renaming does not change it.
    pub key: String,
    /// The name of the section, device or route.
    pub subject: String,
    /// The sections that the code sums up, or the normal position of its points.
    pub detail: String,
    pub elements: Vec<Id>,
    /// What `subject` and `detail` say in words, as data for the image builder.
    #[doc(hidden)]
    pub target: CodeTarget,
}

impl List {
    /// The list's codes, by function and then by subject. It fails if 16 bits cannot number them
    /// all.
    pub fn codes(
        self,
        project: &Project,
        compilation: &Compilation,
    ) -> Result<Vec<LinkCode>, Diagnostic> {
        let followed = follow::pins(project, project.pinned_codes.clone());
        let pins = self.pins(&followed);
        let (subjects, pin_keys) = self.subjects(&Subjects::new(project, compilation));
        let pinned = pin_lookup::find(&pin_keys, pins, &compilation.control.sections);
        let seeds = pin_keys
            .iter()
            .zip(&subjects)
            .map(|(key, (_, subject))| key.seed(&subject.variant_legs));
        let seeds = Vec::from_iter(seeds);
        let keys = Vec::from_iter(seeds.iter().map(String::as_str).zip(pinned.iter().copied()));
        let numbers =
            numbering::assign(&keys, pins.values().copied(), 1..=u16::MAX).ok_or_else(|| {
                let message = format!(
                    "The {} need {} numbers beside those retired, and a code has 65,535.",
                    self.title(),
                    keys.len()
                );
                Diagnostic::error(Code::TooManyCodes, message)
                    .hint("Divide the layout among several projects.")
            })?;

        let named = subjects
            .iter()
            .zip(&numbers)
            .map(|((function, subject), &number)| (function.code, &*subject.name, number.into()));
        let mnemonics = mnemonics(&Vec::from_iter(named));
        let spellings =
            Vec::from_iter(mnemonics.into_iter().zip(pin_keys.iter().map(PinKey::to_string)));
        let codes = subjects.into_iter().zip(spellings).enumerate().map(
            |(at, ((function, subject), (mnemonic, key)))| LinkCode {
                number: numbers[at],
                is_pinned: pinned[at].is_some(),
                function,
                mnemonic,
                key,
                subject: subject.name,
                detail: subject.detail,
                elements: subject.elements,
                target: subject.target,
            },
        );
        Ok(codes.collect())
    }

    /// What each code of the list is about, and the key that it is pinned under.
    pub(super) fn subjects(self, all: &Subjects<'_>) -> (Vec<(Function, Subject)>, Vec<PinKey>) {
        let of_function = |function: Function| {
            all.of(function.about).into_iter().map(move |subject| (function, subject))
        };
        let subjects = Vec::from_iter(self.functions().into_iter().flat_map(of_function));
        let key = |(function, subject): &(Function, Subject)| PinKey {
            function: function.code.into(),
            subject: subject.pin.clone(),
        };
        let keys = subjects.iter().map(key).collect();
        (subjects, keys)
    }
}
