//! The table of operations as data, from which the package's functions are written.

use pyo3::prelude::*;

/// An option, as one operation takes it.
#[pyclass(frozen, get_all, module = "alg._native")]
#[derive(Clone)]
pub(crate) struct Setting {
    name: &'static str,
    about: &'static str,
    choices: Vec<&'static str>,
    is_switch: bool,
    is_required: bool,
}

/// A row of the table.
#[pyclass(frozen, get_all, module = "alg._native")]
pub(crate) struct Operation {
    name: &'static str,
    usage: &'static str,
    about: &'static str,
    example: &'static str,
    keys: Vec<&'static str>,
    settings: Vec<Setting>,
    draws: bool,
}

fn row(operation: &alg_dynamic::Operation) -> Operation {
    let setting = |&setting: &alg_dynamic::Setting| Setting {
        name: setting.name(),
        about: setting.about(),
        choices: match setting {
            alg_dynamic::Setting::Method => operation.methods().collect(),
            _ => setting.choices(),
        },
        is_switch: setting.placeholder().is_none(),
        is_required: operation.required() == Some(setting),
    };
    let taken = alg_dynamic::Setting::ALL.iter().filter(|setting| operation.takes(**setting));
    Operation {
        name: operation.name(),
        usage: operation.usage(),
        about: operation.about(),
        example: operation.example(),
        keys: operation.keys().to_vec(),
        settings: taken.map(setting).collect(),
        draws: operation.draws(),
    }
}

/// Every row, in the order of the command's help.
#[pyfunction]
pub(crate) fn operations() -> Vec<Operation> {
    alg_dynamic::Operation::all().iter().map(row).collect()
}
