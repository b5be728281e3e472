//! BLAKE3 of a stream of words, at about a word a nanosecond. Whatever has no fixed length is
//! preceded by its length, so different inputs give different streams.

/// Bytes that are gathered before they are hashed: the vector code of BLAKE3 wants 16 KiB.
const BUFFER_BYTES: usize = 1 << 14;

/// A hash in the making.
#[derive(Default)]
pub struct Digest {
    hasher: blake3::Hasher,
    buffer: Vec<u8>,
}

impl Digest {
    /// Takes in a word.
    #[inline]
    pub fn word(&mut self, word: u64) {
        self.buffer.extend_from_slice(&word.to_le_bytes());
        if self.buffer.len() >= BUFFER_BYTES {
            self.hasher.update(&self.buffer);
            self.buffer.clear();
        }
    }

    /// Takes in a list of words.
    #[inline]
    pub fn words(&mut self, words: &[u64]) {
        self.word(words.len() as u64);
        for &word in words {
            self.word(word);
        }
    }

    /// Takes in a text.
    pub fn text(&mut self, text: &str) {
        self.word(text.len() as u64);
        for chunk in text.as_bytes().chunks(8) {
            self.word(chunk.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
        }
    }

    pub(crate) fn finish(mut self) -> [u8; 32] {
        self.hasher.update(&self.buffer).finalize().into()
    }
}
