//! What lies on each track, found without a search.

/// The numbers of some elements, in a group for each of the project's tracks.
#[derive(Clone, Debug, Default)]
pub struct ByTrack {
    /// For each track and one more, where its group begins.
    starts: Vec<usize>,
    numbers: Vec<usize>,
}

impl ByTrack {
    /// `tracks` has each element's track, if that exists.
    pub fn new(tracks: &[Option<usize>], track_count: usize) -> Self {
        let mut starts = vec![0; track_count + 1];
        for &track in tracks.iter().flatten() {
            starts[track] += 1;
        }
        for track in 1..starts.len() {
            starts[track] += starts[track - 1];
        }
        let mut numbers = vec![0; starts[track_count]];
        for (number, track) in tracks.iter().enumerate().rev() {
            let Some(start) = track.map(|track| &mut starts[track]) else { continue };
            *start -= 1;
            numbers[*start] = number;
        }
        Self { starts, numbers }
    }

    pub fn on(&self, track: usize) -> &[usize] {
        &self.numbers[self.starts[track]..self.starts[track + 1]]
    }
}
