//! What the caller of an import chooses, and how it hears of progress.

use std::cell::Cell;

#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The `railway=` values of the OpenStreetMap ways to read. Empty means `rail`.
    pub railways: Vec<String>,
    /// Is called with the share of the import that is done, at most 101 times. The share rises from
    /// 0, and reaches 1 on success.
    pub progress: Option<&'a dyn Fn(f64)>,
}

/// Tells the caller's listener of progress, at most once for each whole per cent.
pub struct Progress<'a> {
    listener: &'a dyn Fn(f64),
    per_cent: Cell<u8>,
}

impl<'a> Progress<'a> {
    pub fn begin(options: &Options<'a>) -> Self {
        let listener = options.progress.unwrap_or(&|_| {});
        listener(0.0);
        Self { listener, per_cent: Cell::new(0) }
    }

    pub fn reach(&self, share: f64) {
        let per_cent = (share.min(1.0) * 100.0) as u8;
        if per_cent > self.per_cent.get() {
            self.per_cent.set(per_cent);
            (self.listener)(f64::from(per_cent) / 100.0);
        }
    }
}
