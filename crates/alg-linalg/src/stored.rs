//! The serde form of a matrix. Reading validates like a constructor.

use alg_rings::Ring;
use alg_rings::stored::FormatVersion;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Matrix;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Form<R, E> {
    format: FormatVersion,
    ring: R,
    rows: usize,
    columns: usize,
    entries: E,
}

impl<R: Ring<Element: Serialize> + Serialize> Serialize for Matrix<R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let form = Form {
            format: FormatVersion,
            ring: self.ring(),
            rows: self.row_count(),
            columns: self.column_count(),
            entries: self.entries(),
        };
        form.serialize(serializer)
    }
}

impl<'de, R: Ring<Element: Deserialize<'de>> + Deserialize<'de>> Deserialize<'de> for Matrix<R> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Form { ring, rows, columns, entries, .. } = Form::deserialize(deserializer)?;
        Matrix::new(ring, rows, columns, entries).map_err(serde::de::Error::custom)
    }
}
