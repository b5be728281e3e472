//! The matrix of a variable x on a basis that consists of chains g, xg, x^2 g, ... Only the end of a
//! chain has a dense image, so w chains in dimension D take wD entries.
//!
//! One chain is lengthened at the expense of the others, as in Danilevsky's method (1937): its next
//! vectors replace the ends of the shortest ones. Each costs a product with the dense rows and its
//! share of a matrix product, so all take O(wD^2), and less as chains vanish. Nothing is random,
//! and the field may be small. The lengthened chains are the Hermite form of the quotient as a
//! module over the polynomials in x (Berthomieu, Neiger and Safey El Din 2022).

use alg_linalg::{Matrix, over_field};
use alg_poly::dense::Dense;
use alg_rings::kernels::matrix::Block;
use alg_rings::{Control, Field, Result, parallel};

/// The vectors of the first exchange of a chain, which often is short. Later ones double.
const FIRST_BLOCK: usize = 4;
/// The most vectors that are exchanged together.
const LARGEST_BLOCK: usize = 64;
/// Pivots are first looked for among so many more places than there are vectors.
const SPARE_PLACES: usize = 8;
/// The products of elements that one task takes.
const TASK_PRODUCTS: usize = 1 << 16;

/// Vectors side by side: for each place, its entry in all of them.
struct Vectors<K: Field> {
    count: usize,
    entries: Dense<K>,
}

impl<K: Field> Vectors<K> {
    fn of(vectors: &[Dense<K>], size: usize) -> Self {
        let mut entries = Vec::with_capacity(size * vectors.len());
        for place in 0..size {
            entries.extend(vectors.iter().map(|vector| vector[place].clone()));
        }
        Vectors { count: vectors.len(), entries }
    }

    fn at(&self, place: usize) -> &[K::Element] {
        &self.entries[place * self.count..][..self.count]
    }

    fn vector(&self, number: usize) -> Dense<K> {
        self.entries[number..].iter().step_by(self.count).cloned().collect()
    }

    fn block(&self) -> Block<'_, K::Element> {
        Block::new(&self.entries, self.entries.len() / self.count, self.count)
    }
}

/// A change of basis, in which some vectors take the places of as many members.
struct Exchange<K: Field> {
    places: Vec<usize>,
    vectors: Vectors<K>,
    /// From the entries at the places to the coefficients of the vectors.
    inverse: Vectors<K>,
}

impl<K: Field> Exchange<K> {
    /// Writes one vector in the new basis.
    fn apply_to(&self, field: &K, vector: &mut [K::Element]) {
        let old = Vec::from_iter(self.places.iter().map(|&place| vector[place].clone()));
        if old.iter().all(|c| field.is_zero(c)) {
            return;
        }
        let new = Vec::from_iter((0..old.len()).map(|i| field.dot(self.inverse.at(i), &old)));
        for (place, c) in vector.iter_mut().enumerate() {
            field.sub_assign(c, &field.dot(self.vectors.at(place), &new));
        }
        for (&place, c) in self.places.iter().zip(new) {
            vector[place] = c;
        }
    }

    /// Writes some vectors in the new basis.
    fn apply(&self, field: &K, others: &mut Vectors<K>) {
        let width = others.count;
        let rank = self.places.len();
        let old = Vec::from_iter(self.places.iter().flat_map(|&place| others.at(place)).cloned());
        let mut new = vec![field.zero(); rank * width];
        field.add_matrix_product(
            &mut new,
            width,
            self.inverse.block(),
            Block::new(&old, rank, width),
        );

        let negated = Vec::from_iter(new.iter().map(|c| field.neg(c)));
        let negated = Block::new(&negated, rank, width);
        field.add_matrix_product(&mut others.entries, width, self.vectors.block(), negated);
        for (&place, coefficients) in self.places.iter().zip(new.chunks(width)) {
            others.entries[place * width..][..width].clone_from_slice(coefficients);
        }
    }
}

/// What can be written in the new basis.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Memory {
    /// The passengers alone.
    Passengers,
    /// Any vector, for D^2 entries.
    Exchanges,
}

/// The matrix of x, on its way to the basis of the lengthened chains.
pub(super) struct Chains<'a, K: Field> {
    field: &'a K,
    /// For each place, the one that x takes to it.
    predecessors: Vec<Option<usize>>,
    /// The places that end a chain.
    ends: Vec<usize>,
    /// The image of each end, and then the passengers, which only follow the changes of basis.
    rows: Vectors<K>,
    /// The places of the lengthened chains, one chain after another.
    settled: Vec<usize>,
    is_settled: Vec<bool>,
    exchanges: Option<Vec<Exchange<K>>>,
    control: &'a Control,
}

impl<'a, K: Field> Chains<'a, K> {
    /// `rows` has the image of each end, and then the passengers.
    pub(super) fn new(
        field: &'a K,
        predecessors: Vec<Option<usize>>,
        ends: Vec<usize>,
        rows: &[Dense<K>],
        memory: Memory,
        control: &'a Control,
    ) -> Self {
        let size = predecessors.len();
        Chains {
            field,
            predecessors,
            ends,
            rows: Vectors::of(rows, size),
            settled: Vec::new(),
            is_settled: vec![false; size],
            exchanges: (memory == Memory::Exchanges).then(Vec::new),
            control,
        }
    }

    fn size(&self) -> usize {
        self.predecessors.len()
    }

    /// The vectors of all lengthened chains.
    pub(super) fn settled_count(&self) -> usize {
        self.settled.len()
    }

    pub(super) fn passenger(&self, number: usize) -> Dense<K> {
        self.rows.vector(self.ends.len() + number)
    }

    /// A vector of the first basis in the present one, if the exchanges are kept.
    pub(super) fn converted(&self, mut vector: Dense<K>) -> Option<Dense<K>> {
        for exchange in self.exchanges.as_ref()? {
            exchange.apply_to(self.field, &mut vector);
        }
        Some(vector)
    }

    /// [`Self::lengthen`] for the chain that is there already from a place on.
    pub(super) fn lengthen_own(&mut self, head: usize) -> Result<Dense<K>> {
        let has_head = |&end: &usize| self.chain(end).last() == Some(head);
        let number = self.ends.iter().position(has_head).expect("a chain starts there");
        let end = self.ends[number];
        let places = Vec::from_iter(self.chain(end));
        for &place in places.iter().rev() {
            self.settle(place);
        }
        self.lengthen_after(Some(end), self.rows.vector(number))
    }

    /// Settles v, xv, x^2 v, ... while they are independent of all that is settled, and gives the
    /// next as a combination of that.
    pub(super) fn lengthen(&mut self, vector: Dense<K>) -> Result<Dense<K>> {
        self.lengthen_after(None, vector)
    }

    fn lengthen_after(&mut self, mut last: Option<usize>, mut next: Dense<K>) -> Result<Dense<K>> {
        let mut block = FIRST_BLOCK;
        while !self.is_spanned(&next) {
            let powers = self.powers(next, block.min(self.size() - self.settled.len()))?;
            let exchange = self.exchange_for(&powers[..powers.len() - 1])?;
            let rank = exchange.places.len();
            self.relink(last, &exchange.places, &powers[rank]);
            exchange.apply(self.field, &mut self.rows);

            last = exchange.places.last().copied();
            next = self.rows.vector(self.ends.len() - 1);
            // Finding the pivots of b vectors takes b^3, which should stay below the rest.
            block = (2 * block).min(LARGEST_BLOCK).min(self.rows.entries.len().isqrt() / 4 + 1);
            if let Some(exchanges) = &mut self.exchanges {
                exchanges.push(exchange);
            }
        }
        Ok(self.settled.iter().map(|&place| next[place].clone()).collect())
    }

    fn settle(&mut self, place: usize) {
        self.settled.push(place);
        self.is_settled[place] = true;
    }

    fn is_spanned(&self, vector: &[K::Element]) -> bool {
        let mut entries = vector.iter().zip(&self.is_settled);
        entries.all(|(c, &is_settled)| is_settled || self.field.is_zero(c))
    }

    /// The places of a chain, from its end backwards.
    fn chain(&self, end: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(end), |&place| self.predecessors[place])
    }

    /// A vector and its products with so many powers of x.
    fn powers(&self, vector: Dense<K>, count: usize) -> Result<Vec<Dense<K>>> {
        let field = self.field;
        // Vector instructions want long rows, and other arithmetic wants one reduction for a sum.
        let images = field.has_vectors().then(|| self.rows.block().transposed());
        let mut powers = vec![vector];
        for k in 0..count {
            self.control.check()?;
            let weights = Vec::from_iter(self.ends.iter().map(|&end| powers[k][end].clone()));
            let mut product = match &images {
                Some(images) => self.combine_rows(images, &weights),
                None => self.combine_by_dots(&weights),
            };
            for (entry, before) in product.iter_mut().zip(&self.predecessors) {
                if let Some(before) = *before {
                    field.add_assign(entry, &powers[k][before]);
                }
            }
            powers.push(product);
        }
        Ok(powers)
    }

    /// A combination of the images of the ends, which lie one after another.
    fn combine_rows(&self, images: &[K::Element], weights: &[K::Element]) -> Dense<K> {
        let size = self.size();
        let mut sum = vec![self.field.zero(); size];
        let tasks = parallel::threads().min(size * weights.len() / TASK_PRODUCTS).max(1);
        let width = size.div_ceil(tasks);
        parallel::map(tasks > 1, sum.chunks_mut(width).enumerate(), |(i, part)| {
            let rows = images.chunks(size).map(|row| &row[i * width..]).zip(weights);
            self.field
                .add_rows(part, &Vec::from_iter(rows.filter(|(_, c)| !self.field.is_zero(c))));
        });
        sum
    }

    fn combine_by_dots(&self, weights: &[K::Element]) -> Dense<K> {
        let entry = |place: usize| self.field.dot(weights, &self.rows.at(place)[..weights.len()]);
        parallel::map_range(self.size(), TASK_PRODUCTS / weights.len() + 1, entry)
    }

    /// The places that are not settled: the shortest chain first, and each from its end.
    fn places_to_give_up(&self) -> Vec<usize> {
        let open = self.ends.iter().filter(|&&end| !self.is_settled[end]);
        let mut chains = Vec::from_iter(open.map(|&end| Vec::from_iter(self.chain(end))));
        chains.sort_by_key(Vec::len);
        chains.concat()
    }

    /// The exchange for the first of some vectors, as far as they are independent.
    fn exchange_for(&self, vectors: &[Dense<K>]) -> Result<Exchange<K>> {
        let mut places = self.places_to_give_up();
        let is_used = |&place: &usize| vectors.iter().any(|v| !self.field.is_zero(&v[place]));
        places.retain(is_used);
        let mut likely = vectors.len() + SPARE_PLACES;
        while likely / 2 < places.len() {
            if let Some(exchange) =
                self.exchange_among(&places[..likely.min(places.len())], vectors)?
            {
                return Ok(exchange);
            }
            likely *= 2;
        }
        let entry = |i: usize, j: usize| vectors[j][places[i]].clone();
        let columns = Matrix::from_fn(self.field.clone(), places.len(), vectors.len(), entry);
        let pivots = over_field::reduced_echelon(&columns, self.control)?.pivots;
        let rank = (0..pivots.len()).take_while(|&i| pivots[i] == i).count();
        Ok(self.exchange_among(&places, &vectors[..rank])?.expect("they are independent"))
    }

    /// The exchange of all the vectors for the first of some places that will do.
    fn exchange_among(
        &self,
        places: &[usize],
        vectors: &[Dense<K>],
    ) -> Result<Option<Exchange<K>>> {
        let field = self.field;
        let rank = vectors.len();
        let beside_identity = |i: usize, j: usize| match places.get(j) {
            Some(&place) => vectors[i][place].clone(),
            None if j - places.len() == i => field.one(),
            None => field.zero(),
        };
        let matrix = Matrix::from_fn(field.clone(), rank, places.len() + rank, beside_identity);
        let echelon = over_field::reduced_echelon(&matrix, self.control)?;
        if echelon.pivots[rank - 1] >= places.len() {
            return Ok(None);
        }
        let inverse = Vec::from_iter(echelon.matrix.rows().map(|row| row[places.len()..].to_vec()));
        Ok(Some(Exchange {
            places: echelon.pivots.iter().map(|&j| places[j]).collect(),
            vectors: Vectors::of(vectors, self.size()),
            inverse: Vectors::of(&inverse, rank),
        }))
    }

    /// Takes some places from their chains and hangs them on to `last`. Their end comes last among
    /// the ends, and has this image. The rows stay in the old basis.
    fn relink(&mut self, last: Option<usize>, taken: &[usize], image: &[K::Element]) {
        let mut is_taken = vec![false; self.size()];
        for &place in taken {
            is_taken[place] = true;
        }
        let stays =
            |&number: &usize| !is_taken[self.ends[number]] && Some(self.ends[number]) != last;
        let kept = Vec::from_iter((0..self.ends.len()).filter(stays));
        // A chain that loses a place now ends before it, and that place is its image.
        let cuts = taken.iter().filter_map(|&place| Some((self.predecessors[place]?, place)));
        let cuts = Vec::from_iter(cuts.filter(|&(end, _)| !is_taken[end]));

        let field = self.field;
        let mut entries = Vec::with_capacity(self.rows.entries.len());
        for (place, c) in image.iter().enumerate() {
            let old = self.rows.at(place);
            let unit =
                |&(_, cut): &(usize, usize)| if cut == place { field.one() } else { field.zero() };
            entries.extend(kept.iter().map(|&number| old[number].clone()));
            entries.extend(cuts.iter().map(unit));
            entries.push(c.clone());
            entries.extend_from_slice(&old[self.ends.len()..]);
        }
        self.rows = Vectors { count: entries.len() / self.size(), entries };
        self.ends = kept.iter().map(|&number| self.ends[number]).collect();
        self.ends.extend(cuts.iter().map(|&(end, _)| end));
        self.ends.push(taken[taken.len() - 1]);

        for predecessor in &mut self.predecessors {
            predecessor.take_if(|place| is_taken[*place]);
        }
        let mut before = last;
        for &place in taken {
            self.predecessors[place] = before.replace(place);
            self.settle(place);
        }
    }
}
