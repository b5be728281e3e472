//! Packed monomials, named by numbers through an open-addressed table.

/// What a search finds if the monomial is not there.
pub(super) const ABSENT: u32 = u32::MAX;

/// Monomials of equally many words.
pub(super) struct Table {
    pub(super) words: usize,
    pub(super) monomials: Vec<u64>,
    slots: Vec<u32>,
}

impl Table {
    pub(super) fn new(words: usize, monomials: Vec<u64>) -> Self {
        let mut table = Table { words, monomials, slots: Vec::new() };
        table.rebuild();
        table
    }

    pub(super) fn len(&self) -> usize {
        self.monomials.len() / self.words
    }

    #[inline(always)]
    pub(super) fn get(&self, id: u32) -> &[u64] {
        &self.monomials[id as usize * self.words..][..self.words]
    }

    /// A table that is at most a quarter full rarely needs a second probe.
    fn rebuild(&mut self) {
        self.slots = vec![ABSENT; (8 * self.len() + 1024).next_power_of_two()];
        for id in 0..self.len() as u32 {
            let slot = self.slot(self.get(id));
            self.slots[slot] = id;
        }
    }

    /// The slot of a monomial, or the empty one where it belongs.
    #[inline(always)]
    fn slot(&self, monomial: &[u64]) -> usize {
        let hash = monomial.iter().fold(0u64, |hash, word| {
            (hash.rotate_left(29) ^ word ^ word >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        let (mut slot, words) =
            ((hash >> (self.slots.len().leading_zeros() + 1)) as usize, monomial.len());
        loop {
            let id = self.slots[slot];
            if id == ABSENT
                || self.monomials[id as usize * words..][..words]
                    .iter()
                    .zip(monomial)
                    .fold(0, |all, (a, b)| all | (a ^ b))
                    == 0
            {
                return slot;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    pub(super) fn insert(&mut self, monomial: &[u64]) -> u32 {
        let (slot, id) = (self.slot(monomial), self.len() as u32);
        if self.slots[slot] != ABSENT {
            return self.slots[slot];
        }
        self.slots[slot] = id;
        self.monomials.extend_from_slice(monomial);
        if 4 * id as usize > self.slots.len() {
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
        let (words, offset, mut found) =
            (product.len(), &offset[..product.len()], vec![0; ids.len()]);
        for (found, &id) in found.iter_mut().zip(ids) {
            let monomial = &source.monomials[id as usize * words..][..words];
            (0..words).for_each(|i| product[i] = monomial[i].wrapping_add(offset[i]));
            *found = self.slots[self.slot(product)];
        }
        found
    }
}
