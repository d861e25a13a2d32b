//! Images as a faulty compiler would make them. They are taken apart by the manual's offsets.

use std::collections::BTreeMap;
use std::ops::Range;

use pointwork_builder::{Image, Release};
use pointwork_lab::LabStation;
use pointwork_vital::logic::{Literal, Logic, Variable};
use sha2::{Digest, Sha256};

const ENTRY_BYTES: usize = 81;
/// Where an entry has its slices of locks: the path's, the flanks' and the overlap's.
pub const LOCKS: Records = Records { tag: "LOCK", bytes: 10, slices: &[24, 40, 64] };
pub const SECTIONS: Records = Records { tag: "SECN", bytes: 4, slices: &[16, 32, 56] };
pub const CONFLICTS: Records = Records { tag: "CNFL", bytes: 5, slices: &[72] };

#[derive(Clone, Copy)]
pub struct Records {
    tag: &'static str,
    bytes: usize,
    slices: &'static [usize],
}

/// A payload's sections, by their tags.
pub struct Sections(pub BTreeMap<String, Vec<u8>>);

fn word(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

fn set_word(bytes: &mut [u8], at: usize, value: usize) {
    bytes[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
}

impl Sections {
    pub fn of(image: &Image) -> Self {
        let payload = image.container().payload;
        let section = |at: usize| {
            let content = &payload[word(payload, at + 4)..][..word(payload, at + 8)];
            (String::from_utf8(payload[at..at + 4].into()).unwrap(), content.to_vec())
        };
        Self((0..word(payload, 40)).map(|number| section(44 + 12 * number)).collect())
    }

    fn payload(mut self, head: &[u8]) -> Vec<u8> {
        self.0.remove("~INV");
        let (mut payload, mut offset) = (head[..44].to_vec(), 44 + 12 * (self.0.len() + 1));
        set_word(&mut payload, 40, self.0.len() + 1);
        if !self.0.contains_key("LOGI") {
            // Only an image with logic may have a later format version.
            payload[4] = 1;
        }
        let half = offset + self.0.values().map(Vec::len).sum::<usize>();
        for (tag, size) in
            self.0.iter().map(|(tag, bytes)| (tag.as_str(), bytes.len())).chain([("~INV", half)])
        {
            payload.extend(
                tag.bytes()
                    .chain([offset, size].map(|number| (number as u32).to_le_bytes()).concat()),
            );
            offset += size;
        }
        payload.extend(self.0.into_values().flatten());
        payload.extend(Vec::from_iter(payload.iter().map(|byte| !byte)));
        payload
    }

    /// The numbers of an entry's records in one of its slices.
    pub fn run(&self, records: Records, entry: usize, part: usize) -> Range<usize> {
        let (table, at) = (&self.0["CTRL"], entry * ENTRY_BYTES + records.slices[part]);
        word(table, at)..word(table, at) + word(table, at + 4)
    }

    /// The device, the section or the other entry that a record names.
    pub fn subject(&self, records: Records, number: usize) -> usize {
        word(&self.0[records.tag], number * records.bytes)
    }

    pub fn is_machine(&self, device: usize) -> bool {
        self.0["DEVC"][device * 21 + 20] != 5
    }

    /// Takes every record with this subject out of an entry.
    pub fn remove(&mut self, records: Records, entry: usize, subject: usize) {
        let numbers = (0..records.slices.len()).flat_map(|part| self.run(records, entry, part));
        let doomed =
            Vec::from_iter(numbers.filter(|&number| self.subject(records, number) == subject));
        assert!(!doomed.is_empty());
        for number in doomed.into_iter().rev() {
            self.0
                .get_mut(records.tag)
                .unwrap()
                .drain(number * records.bytes..(number + 1) * records.bytes);
            for entry in self.0.get_mut("CTRL").unwrap().chunks_mut(ENTRY_BYTES) {
                for &at in records.slices {
                    let (first, count) = (word(entry, at), word(entry, at + 4));
                    set_word(entry, at, first - usize::from(first > number));
                    set_word(
                        entry,
                        at + 4,
                        count - usize::from((first..first + count).contains(&number)),
                    );
                }
            }
        }
    }
}

/// A copy of an image with its sections changed. The image must have no signature, so that its
/// digest comes last.
fn changed(image: &Image, change: impl FnOnce(&mut Sections)) -> Image {
    let (bytes, old, mut sections) =
        (image.bytes(), image.container().payload, Sections::of(image));
    change(&mut sections);
    let (payload, (protected, unprotected)) =
        (sections.payload(old), bytes[32 + old.len()..].split_last_chunk::<40>().unwrap());
    let mut new = [&bytes[..32], &payload, protected].concat();
    set_word(&mut new, 12, payload.len());
    let digest = Sha256::digest(&new);
    Image::read(image.name(), [&new, &unprotected[..8], &digest].concat()).unwrap()
}

/// Puts another image in the place of the one with its unit's id, and lists it in the manifest.
pub fn replace_image(release: &mut Release, new: Image) {
    let image = release.images.iter_mut().find(|image| image.unit_id() == new.unit_id()).unwrap();
    release.manifest = changed(&release.manifest, |manifest| {
        let mut listed = manifest.0.get_mut("IMAG").unwrap().chunks_mut(44);
        listed.find(|record| record[12..] == *image.container().digest).unwrap()[12..]
            .copy_from_slice(new.container().digest);
    });
    *image = new;
}

/// Flashes the station with a well-signed release in which each image with this section is changed.
pub fn forge(station: &mut LabStation, tag: &str, change: impl Fn(&mut Sections)) {
    let mut release = Release::build(&station.project, &station.compilation).unwrap();
    let targets = release.images.iter().filter(|image| Sections::of(image).0.contains_key(tag));
    for forged in Vec::from_iter(targets.map(|image| changed(image, &change))) {
        replace_image(&mut release, forged);
    }
    station.reflash(release).unwrap();
}

/// Changes the control table, and takes the logic away so that the interlocking obeys that table.
pub fn forge_table(station: &mut LabStation, change: impl Fn(&mut Sections)) {
    forge(station, "CTRL", |image| {
        image.0.retain(|tag, _| !["LOGI", "LVAR", "LLIT"].contains(&tag.as_str()));
        change(image);
    });
}

/// A variable with its terms.
pub struct Equation {
    pub variable: Variable,
    pub terms: Vec<Vec<Literal>>,
}

pub fn equations(Sections(sections): &Sections) -> Vec<Equation> {
    let logic = Logic::read(&sections["LVAR"], &sections["LLIT"]).unwrap();
    let equation = |(number, variable)| Equation {
        variable,
        terms: logic.terms(number).map(Vec::from_iter).collect(),
    };
    logic.variables().enumerate().map(equation).collect()
}

/// Changes the interlocking's equations.
pub fn forge_logic(station: &mut LabStation, change: impl Fn(&mut [Equation])) {
    forge(station, "LOGI", |image| {
        let (mut equations, mut variables, mut literals) = (equations(image), vec![], vec![]);
        change(&mut equations);
        for Equation { variable, terms } in &equations {
            for term in terms {
                literals.extend(term.iter().enumerate().map(|(place, &literal)| {
                    Literal { ends_term: place + 1 == term.len(), ..literal }.to_bytes().unwrap()
                }));
            }
            variables.push(variable.to_bytes(literals.len() as u32));
        }
        set_word(image.0.get_mut("LOGI").unwrap(), 4, variables.len() + literals.len());
        image.0.insert("LVAR".into(), variables.concat());
        image.0.insert("LLIT".into(), literals.concat());
    });
}
