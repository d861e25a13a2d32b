//! Changes a text by words and lines. A changed byte seldom gets past the parser to what lies
//! behind it.

const EXTREMES: [&str; 12] = [
    "0",
    "1",
    "-1",
    "0.001",
    "255",
    "65536",
    "2147483647",
    "4294967295",
    "99999999999",
    "-99999999999",
    "9223372036854775807",
    "1e300",
];

/// The mutator for `fuzz_mutator!`. One time in four it leaves the work to libFuzzer.
pub fn mutate(bytes: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    match changed(&bytes[..size], seed)
        .filter(|text| !seed.is_multiple_of(4) && text.len() <= max_size)
    {
        Some(text) => {
            bytes[..text.len()].copy_from_slice(&text);
            text.len()
        }
        None => libfuzzer_sys::fuzzer_mutate(bytes, size, max_size),
    }
}

/// A line is dropped or doubled, or a word gives way to an extreme or to another of its key's values.
pub fn changed(text: &[u8], seed: u32) -> Option<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(seed.into());
    if random.u8(..5) == 0 {
        let mut lines = Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n'));
        let at = random.choice(0..lines.len())?;
        lines.splice(at..=at, vec![lines[at]; 2 * random.usize(..2)]);
        return Some(lines.concat());
    }
    let is_letter = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.-".contains(byte);
    let mut runs = Vec::from_iter(text.chunk_by(|a, b| is_letter(a) == is_letter(b)));
    let words = Vec::from_iter((2..runs.len()).filter(|&at| is_letter(&runs[at][0])));
    let at = *random.choice(&words)?;
    let peers = Vec::from_iter(words.iter().filter(|&&other| runs[other - 2] == runs[at - 2]));
    let is_number = runs[at].iter().all(|byte| !byte.is_ascii_alphabetic());
    runs[at] = match is_number && random.bool() {
        true => random.choice(EXTREMES)?.as_bytes(),
        false => runs[*random.choice(peers)?],
    };
    Some(runs.concat())
}
