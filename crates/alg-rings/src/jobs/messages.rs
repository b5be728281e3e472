//! What passes between a computation and its workers. Each message is sealed, and names the one
//! that it follows, so none can be altered or mistaken for another unnoticed.

use borsh::{BorshDeserialize, BorshSerialize};

use crate::seal::{self, Hash};
use crate::{Error, Limit, Result, wire};

/// Both sides must have the same. Raise the last number when the form of any problem changes.
const VERSION: &str = concat!(env!("CARGO_PKG_VERSION"), " (jobs 1)");

/// The version comes first, and must in every version, so that any worker can name it.
pub(super) fn problem(name: &str, data: Vec<u8>) -> Result<Vec<u8>> {
    Ok(seal::seal([wire::encode(&(VERSION, name))?, data].concat()))
}

/// The name and the data of a problem.
pub(super) fn read_problem(message: &[u8]) -> Result<(String, &[u8])> {
    let version = String::deserialize(&mut &*message).map_err(|_| damaged("problem"))?;
    if version != VERSION {
        let refusal = format!("the worker has alg {VERSION}, and the job is from alg {version}");
        return Err(Error::unsupported(refusal));
    }
    let mut contents = seal::unseal(message).ok_or_else(|| damaged("problem"))?;
    let (_, name) =
        <(String, String)>::deserialize(&mut contents).map_err(|_| damaged("problem"))?;
    Ok((name, contents))
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Task {
    /// The checksum of the problem.
    pub(super) problem: Hash,
    /// The limits on bits, terms and searches.
    pub(super) limits: [u64; 3],
    pub(super) inputs: Vec<Vec<u8>>,
}

#[derive(BorshSerialize, BorshDeserialize)]
pub(super) struct Reply {
    /// The checksum of the task.
    pub(super) task: Hash,
    pub(super) nanoseconds: u64,
    /// Or the text of an error.
    pub(super) outputs: Result<Vec<Vec<u8>>, String>,
}

pub(super) fn write(message: &impl BorshSerialize) -> Result<Vec<u8>> {
    seal::sealed(message).map_err(wire::too_long)
}

pub(super) fn read<T: BorshDeserialize>(message: &[u8], kind: &str) -> Result<T> {
    wire::decode(seal::unseal(message).ok_or_else(|| damaged(kind))?)
}

fn damaged(kind: &str) -> Error {
    Limit::Engine(format!("a {kind} was damaged on its way")).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_version_is_named_whatever_follows_it() {
        let message = wire::encode(&("9.8.7 (jobs 6)", 0u8)).unwrap();
        let refusal = read_problem(&message).unwrap_err().to_string();
        assert!(refusal.contains("9.8.7 (jobs 6)") && refusal.contains(VERSION), "{refusal}");
        let own = problem("name", vec![1, 2]).unwrap();
        assert_eq!(read_problem(&own), Ok(("name".to_owned(), &[1, 2][..])));
    }
}
