//! The heap that merges rows of products in descending order (Johnson 1974), in O(log n) for each
//! term of n rows. A row that meets an equal monomial on its way up is chained to it, so dense
//! inputs keep the heap small (Monagan and Pearce 2007).

use std::mem;

use super::monomial::Monomial;

/// Ends a chain of rows.
const END: u32 = u32::MAX;

#[derive(Clone)]
struct Node<M> {
    monomial: M,
    /// The first of the chain of rows that wait with this monomial.
    row: u32,
}

/// Numbered rows, each waiting with a monomial.
pub(super) struct Heap<M> {
    nodes: Vec<Node<M>>,
    /// The row that follows each row in its chain.
    next: Vec<u32>,
}

impl<M: Monomial> Heap<M> {
    pub(super) fn with_capacity(rows: usize) -> Self {
        Heap { nodes: Vec::with_capacity(rows), next: vec![END; rows] }
    }

    /// The greatest monomial.
    #[inline]
    pub(super) fn top(&self) -> Option<&M> {
        self.nodes.first().map(|node| &node.monomial)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, monomial: M, row: usize) {
        if row >= self.next.len() {
            self.next.resize(2 * row + 1, END);
        }
        // Nothing moves until the place is found, since the row may join a chain instead.
        let mut place = self.nodes.len();
        // The root is tried first: in dense products that is where most rows belong.
        let mut parent = 0;
        while place > 0 {
            if self.nodes[parent].monomial != monomial {
                parent = (place - 1) / 2;
            }
            if self.nodes[parent].monomial == monomial {
                self.next[row] = mem::replace(&mut self.nodes[parent].row, row as u32);
                return;
            }
            if self.nodes[parent].monomial > monomial {
                break;
            }
            place = parent;
        }
        self.next[row] = END;
        let mut hole = self.nodes.len();
        self.nodes.push(Node { monomial, row: row as u32 });
        while hole > place {
            self.nodes.swap(hole, (hole - 1) / 2);
            hole = (hole - 1) / 2;
        }
    }

    /// Moves all rows that wait with `monomial`, which no other exceeds, to `rows`.
    #[inline(always)]
    pub(super) fn pop_all(&mut self, monomial: &M, rows: &mut Vec<usize>) {
        while self.top() == Some(monomial) {
            let mut row = self.nodes[0].row;
            while row != END {
                rows.push(row as usize);
                row = self.next[row as usize];
            }
            let Some(last) = self.nodes.pop() else { return };
            if self.nodes.is_empty() {
                return;
            }
            replace_root(&mut self.nodes, last);
        }
    }
}

/// Drops the root and takes in `node`. The hole first sinks to a leaf, where a node that was last
/// most likely belongs.
#[inline(always)]
fn replace_root<M: Monomial>(nodes: &mut [Node<M>], node: Node<M>) {
    let mut hole = 0;
    while 2 * hole + 1 < nodes.len() {
        let left = 2 * hole + 1;
        let right = (2 * hole + 2).min(nodes.len() - 1);
        let child = left + usize::from(nodes[right].monomial > nodes[left].monomial);
        nodes[hole] = nodes[child].clone();
        hole = child;
    }
    while hole > 0 && nodes[(hole - 1) / 2].monomial < node.monomial {
        nodes[hole] = nodes[(hole - 1) / 2].clone();
        hole = (hole - 1) / 2;
    }
    nodes[hole] = node;
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use alg_rings::Random;

    use super::*;

    #[test]
    fn rows_leave_as_from_a_sorted_map() {
        let mut random = Random::new(1);
        for range in [1, 7, 1000] {
            let mut heap = Heap::<u64>::with_capacity(0);
            let mut model = BTreeMap::<u64, Vec<usize>>::new();
            for row in 0..900 {
                if row < 400 {
                    let monomial = random.below(range);
                    heap.push(monomial, row);
                    model.entry(monomial).or_default().push(row);
                }
                if row >= 400 || random.below(4) == 0 {
                    let Some((top, expected)) = model.pop_last() else { break };
                    let mut rows = Vec::new();
                    heap.pop_all(&top, &mut rows);
                    rows.sort_unstable();
                    assert_eq!(rows, expected);
                }
            }
            assert_eq!(heap.top(), None);
        }
    }
}
