//! Bytes followed by their BLAKE3 hash, so that any change to them shows.

use std::io;

use borsh::BorshSerialize;

pub(crate) type Hash = [u8; 32];

pub(crate) fn hash(bytes: &[u8]) -> Hash {
    blake3::hash(bytes).into()
}

/// The first half of a hash in hexadecimal digits, for a name.
pub(crate) fn short_name(hash: &Hash) -> String {
    blake3::Hash::from(*hash).to_hex()[..32].to_owned()
}

pub(crate) fn seal(mut contents: Vec<u8>) -> Vec<u8> {
    let checksum = hash(&contents);
    contents.extend(checksum);
    contents
}

/// A value in Borsh's form, sealed.
pub(crate) fn sealed(value: &impl BorshSerialize) -> io::Result<Vec<u8>> {
    borsh::to_vec(value).map(seal)
}

/// The contents, if they are whole.
pub(crate) fn unseal(sealed: &[u8]) -> Option<&[u8]> {
    let (contents, checksum) = sealed.split_last_chunk()?;
    (hash(contents) == *checksum).then_some(contents)
}

/// The hash that some sealed bytes end with.
pub(crate) fn checksum(sealed: &[u8]) -> Hash {
    sealed.last_chunk().copied().unwrap_or_default()
}
