//! Packed monomials, named by numbers through an open-addressed table. A table that is at most a
//! quarter full rarely needs a second probe.

/// What a search finds if the monomial is not there.
pub(super) const ABSENT: u32 = u32::MAX;

/// With fewer slots for each monomial, the table grows to at least twice that.
const SLOTS_PER_MONOMIAL: usize = 4;
const LEAST_SLOTS: usize = 1024;

/// Monomials of equally many words, numbered in their order of arrival.
pub(super) struct Table {
    words: usize,
    monomials: Vec<u64>,
    /// Their count is a power of two.
    slots: Vec<u32>,
}

/// Fibonacci hashing, whose high bits are the good ones.
#[inline(always)]
fn hash(monomial: &[u64]) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, word: &u64| {
        (hash.rotate_left(29) ^ word ^ (word >> 31)).wrapping_mul(GOLDEN_RATIO)
    };
    monomial.iter().fold(0, mix)
}

/// With no branch for each word, and no call.
#[inline(always)]
fn are_equal(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).fold(0, |difference, (a, b)| difference | (a ^ b)) == 0
}

impl Table {
    /// The table of some distinct monomials, given one after another.
    pub(super) fn new(words: usize, monomials: Vec<u64>) -> Self {
        let mut table = Table { words, monomials, slots: Vec::new() };
        table.rebuild();
        table
    }

    pub(super) fn len(&self) -> usize {
        self.monomials.len() / self.words
    }

    /// All monomials, one after another.
    pub(super) fn monomials(&self) -> &[u64] {
        &self.monomials
    }

    #[inline(always)]
    pub(super) fn get(&self, id: u32) -> &[u64] {
        &self.monomials[id as usize * self.words..][..self.words]
    }

    fn rebuild(&mut self) {
        let slot_count = (2 * SLOTS_PER_MONOMIAL * self.len() + LEAST_SLOTS).next_power_of_two();
        self.slots = vec![ABSENT; slot_count];
        for id in 0..self.len() as u32 {
            let slot = self.slot(self.get(id));
            self.slots[slot] = id;
        }
    }

    /// The slot of a monomial, or the empty one where it belongs.
    #[inline(always)]
    fn slot(&self, monomial: &[u64]) -> usize {
        // Unlike `self.words`, this may be a constant where the call is inlined.
        let words = monomial.len();
        let mut slot = (hash(monomial) >> (self.slots.len().leading_zeros() + 1)) as usize;
        loop {
            let id = self.slots[slot];
            if id == ABSENT || are_equal(&self.monomials[id as usize * words..][..words], monomial)
            {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    /// The number of a monomial, which is added if it is new.
    pub(super) fn insert(&mut self, monomial: &[u64]) -> u32 {
        let slot = self.slot(monomial);
        if self.slots[slot] != ABSENT {
            return self.slots[slot];
        }
        let id = self.len() as u32;
        self.slots[slot] = id;
        self.monomials.extend_from_slice(monomial);
        if SLOTS_PER_MONOMIAL * id as usize > self.slots.len() {
            self.rebuild();
        }
        id
    }

    /// The numbers here of some monomials of `source`, each plus `offset`.
    pub(super) fn find_products(&self, source: &Table, ids: &[u32], offset: &[u64]) -> Vec<u32> {
        match self.words {
            1 => self.find_with([0; 1], source, ids, offset),
            2 => self.find_with([0; 2], source, ids, offset),
            3 => self.find_with([0; 3], source, ids, offset),
            4 => self.find_with([0; 4], source, ids, offset),
            words => self.find_with(vec![0; words], source, ids, offset),
        }
    }

    /// An array for `product` gives its loops a fixed length.
    fn find_with(
        &self,
        mut product: impl AsMut<[u64]>,
        source: &Table,
        ids: &[u32],
        offset: &[u64],
    ) -> Vec<u32> {
        let product = product.as_mut();
        let words = product.len();
        let offset = &offset[..words];
        let mut found = vec![0; ids.len()];
        for (found, &id) in found.iter_mut().zip(ids) {
            let monomial = &source.monomials[id as usize * words..][..words];
            for i in 0..words {
                product[i] = monomial[i].wrapping_add(offset[i]);
            }
            *found = self.slots[self.slot(product)];
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_survive_growth_and_products_find_them() {
        const COUNT: u32 = 3 * LEAST_SLOTS as u32;
        for words in 1..=6 {
            // They differ only in the last word.
            let monomial = |k: u32| [vec![7; words - 1], vec![k.into()]].concat();
            let mut table = Table::new(words, Vec::new());
            for k in (0..COUNT).chain(0..COUNT) {
                assert_eq!(table.insert(&monomial(k)), k);
            }
            assert_eq!(table.len(), COUNT as usize);

            let offset = [vec![0; words - 1], vec![5]].concat();
            let found = table.find_products(&table, &[0, COUNT - 6, COUNT - 5], &offset);
            assert_eq!(found, [5, COUNT - 1, ABSENT]);
        }
    }
}
