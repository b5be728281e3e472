//! A fold along a balanced tree. Where an operation costs more than its operands' size, as a
//! product of long numbers does, that is far cheaper than taking the items in turn.

/// Combines neighbours until one is left, so that the operands are of like size.
pub(crate) fn balanced_fold<T>(mut items: Vec<T>, op: impl Fn(T, T) -> T) -> Option<T> {
    while items.len() > 1 {
        let mut rest = items.into_iter();
        items = Vec::with_capacity(rest.len().div_ceil(2));
        while let Some(a) = rest.next() {
            items.push(match rest.next() {
                Some(b) => op(a, b),
                None => a,
            });
        }
    }
    items.pop()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_are_paired_in_order() {
        let tree = |text: &str| {
            let leaves = text.chars().map(String::from).collect();
            balanced_fold(leaves, |a, b| format!("({a}{b})"))
        };
        assert_eq!(tree(""), None);
        assert_eq!(tree("a").unwrap(), "a");
        assert_eq!(tree("abcde").unwrap(), "(((ab)(cd))e)");
    }
}
