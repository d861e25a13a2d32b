//! Fields of up to 64 bits, packed without gaps, most significant bit first.

/// The byte that holds a bit, and the bit's mask in it.
fn locate(bit: usize) -> (usize, u8) {
    (bit / 8, 0x80 >> (bit % 8))
}

#[derive(Debug)]
pub struct BitWriter<'a> {
    bytes: &'a mut [u8],
    next_bit: usize,
}

impl<'a> BitWriter<'a> {
    /// Clears `bytes`, so that all bits not written are zero.
    pub fn new(bytes: &'a mut [u8]) -> Self {
        bytes.fill(0);
        Self { bytes, next_bit: 0 }
    }

    pub fn position(&self) -> usize {
        self.next_bit
    }

    /// Writing only sets bits, so a field can be filled in later if it was left zero.
    pub fn seek(&mut self, bit: usize) {
        self.next_bit = bit;
    }

    /// `None` if the value does not fit the field, or the field the buffer.
    pub fn write(&mut self, value: u64, width: u8) -> Option<()> {
        if value.unbounded_shr(width.into()) != 0 {
            return None;
        }
        for place in (0..width).rev() {
            let (index, mask) = locate(self.next_bit);
            let byte = self.bytes.get_mut(index)?;
            if value.unbounded_shr(place.into()) & 1 == 1 {
                *byte |= mask;
            }
            self.next_bit = self.next_bit.checked_add(1)?;
        }
        Some(())
    }
}

#[derive(Clone, Debug)]
pub struct BitReader<'a> {
    bytes: &'a [u8],
    next_bit: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, next_bit: 0 }
    }

    pub fn position(&self) -> usize {
        self.next_bit
    }

    pub fn skip(&mut self, bits: usize) {
        self.next_bit = self.next_bit.saturating_add(bits);
    }

    /// `None` if the bytes run out, or the value does not fit a `T`.
    pub fn read<T: TryFrom<u64>>(&mut self, width: u8) -> Option<T> {
        let (mut value, mut left) = (0u64, usize::from(width));
        while left > 0 {
            // Each turn takes all the bits of the field that lie in one byte.
            let passed = self.next_bit % 8;
            let taken = left.min(8usize.saturating_sub(passed));
            let rest_of_byte = u64::from(self.bytes.get(self.next_bit / 8)? << passed);
            value = value << taken | rest_of_byte << taken >> 8;
            self.next_bit = self.next_bit.checked_add(taken)?;
            left = left.saturating_sub(taken);
        }
        value.try_into().ok()
    }

    pub fn rest_is_zero(mut self) -> bool {
        core::iter::from_fn(|| self.read::<u8>(1)).all(|bit| bit == 0)
    }
}
