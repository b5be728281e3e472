//! How the rows of a matrix are cut into blocks. While most rows add rank, they are reduced as they
//! are, one load of the buffers at a time. As fewer do, the blocks grow, until random combinations
//! of a block are cheaper than its rows.

use std::ops::Range;

use super::chance::Chance;

/// Blocks are sized to add about this rank (`gb-gf` is flat from 48 to 128).
const BLOCK_RANK: usize = 48;
/// Or so many loads of the buffers, if that is more: the last load of a block is partly wasted.
const LOADS_PER_BLOCK: usize = 3;
/// A block is at most so many times the one before.
const MOST_GROWTH: usize = 8;

/// Some consecutive rows.
pub(super) struct Block {
    pub(super) rows: Range<usize>,
    pub(super) treatment: Treatment,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Treatment {
    /// Each row is reduced. They fit in the buffers together.
    EveryRow,
    /// Random combinations are reduced, until so many have added nothing.
    Combinations { idle: usize },
}

pub(super) struct Blocks {
    /// The rows that are left.
    rest: Range<usize>,
    /// The rows that the buffers hold together.
    lanes: usize,
    /// The size of the next block, if it is left to chance.
    size: usize,
}

impl Blocks {
    pub(super) fn new(rows: usize, lanes: usize) -> Self {
        Blocks { rest: 0..rows, lanes, size: lanes }
    }

    /// The next block; `None` if no row is left.
    pub(super) fn peek(&self, chance: &Chance) -> Option<Block> {
        if self.rest.is_empty() {
            return None;
        }
        let next_rows = |count: usize| self.rest.start..self.rest.end.min(self.rest.start + count);
        let rows = next_rows(self.size);
        if let Some(idle) = chance.idle_needed()
            && rows.len() > (2 * idle).next_multiple_of(self.lanes)
        {
            return Some(Block { rows, treatment: Treatment::Combinations { idle } });
        }
        Some(Block { rows: next_rows(self.lanes), treatment: Treatment::EveryRow })
    }

    /// Moves past a block, which added the rank `gain`.
    pub(super) fn advance(&mut self, block: &Block, gain: usize) {
        let length = block.rows.len();
        self.rest.start += length;
        let most_rows_were_new = 4 * gain > 3 * length;
        self.size = if most_rows_were_new {
            self.lanes
        } else {
            let for_wanted_rank =
                BLOCK_RANK.max(LOADS_PER_BLOCK * self.lanes) * length / gain.max(1);
            for_wanted_rank.min(MOST_GROWTH * self.size.max(length)).min(self.rest.end)
        };
    }
}

#[cfg(test)]
mod tests {
    use alg_rings::PrimeField;
    use alg_rings::seed::Seed;

    use super::*;

    /// The lengths of the blocks of 1000 rows, where 16 fit in the buffers.
    fn lengths(chance: &Chance, gain: usize) -> Vec<usize> {
        let mut blocks = Blocks::new(1000, 16);
        let mut lengths = Vec::new();
        while let Some(block) = blocks.peek(chance) {
            assert_eq!(block.rows.start, lengths.iter().sum::<usize>());
            assert_eq!(block.treatment == Treatment::EveryRow, block.rows.len() <= 16);
            lengths.push(block.rows.len());
            blocks.advance(&block, gain);
        }
        lengths
    }

    #[test]
    fn blocks_grow_only_with_a_chance_and_while_rows_add_little() {
        let field = PrimeField::of_prime(65_521);
        let chance = Chance::new(&field, Seed::of(&field, []));
        let every_row = [vec![16; 62], vec![8]].concat();
        assert_eq!(lengths(&chance, 0), [16, 128, 856]);
        assert_eq!(lengths(&chance, 13), every_row);
        assert_eq!(lengths(&Chance::none(), 0), every_row);
    }
}
