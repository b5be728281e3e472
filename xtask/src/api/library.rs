//! The public items of the crates, from rustdoc's JSON.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use public_api::PublicItem;
use public_api::tokens::Token;
use rustdoc_types::{Attribute, Crate, Id, Item, ItemEnum, StructKind, VariantKind};
use serde::{Deserialize, Serialize};

use crate::install::CRATES;
use crate::shell::{cargo, run};

/// Auto traits that a stable compiler does not let a program name.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "UnsafeUnpin", "StructuralPartialEq"];

/// Stands for all fields of a struct that a program cannot list.
const PRIVATE: &str = "a private field";

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Library {
    /// The signatures that a program may use. They can only become more.
    items: BTreeSet<String>,
    /// What a program must list in full: the variants or fields of an exhaustive type, and the
    /// required members of a trait. They cannot become more.
    duties: BTreeMap<String, BTreeSet<String>>,
}

impl Library {
    pub(super) fn read(tree: &Path) -> Result<Self> {
        let mut library = Self::default();
        let mut visible = BTreeSet::new();
        for file in document(tree, "")? {
            let api =
                public_api::Builder::from_rustdoc_json(&file).omit_blanket_impls(true).build()?;
            let documentation = parse(&file)?;

            let listed = api.items().filter(|item| !is_implemented_method(item, &documentation));
            library.items.extend(listed.map(|item| signature(item.tokens())));
            let exported: BTreeSet<Id> = api.items().map(|item| item.id()).collect();
            visible.extend(duties(&documentation, |id| exported.contains(id)).into_keys());
        }
        library.items.retain(|item| !UNSTABLE_TRAITS.iter().any(|name| item.contains(name)));
        // A hidden member is a duty like any other.
        for file in document(tree, "--document-hidden-items")? {
            library.duties.extend(duties(&parse(&file)?, |_| true));
        }
        library.duties.retain(|owner, _| visible.contains(owner));
        Ok(library)
    }

    /// What a program written against `self` would miss in `today`.
    pub(super) fn breaks(&self, today: &Self) -> Vec<String> {
        let mut breaks: Vec<String> =
            self.items.difference(&today.items).map(|item| format!("gone: {item}")).collect();
        for (owner, released) in &self.duties {
            let members = today.duties.get(owner).into_iter().flatten();
            let added = members.filter(|member| !released.contains(*member));
            breaks.extend(added.map(|member| format!("{owner} now demands {member}")));
        }
        breaks
    }
}

/// Returns a JSON file for each library.
fn document(tree: &Path, flags: &str) -> Result<Vec<PathBuf>> {
    let target = tree.join("target/api");
    let libraries =
        CRATES.into_iter().filter(|name| tree.join(format!("crates/{name}/src/lib.rs")).exists());
    run(cargo(["doc", "--quiet", "--no-deps", "--all-features"])
        .args(libraries.clone().flat_map(|name| ["--package", name]))
        .current_dir(tree)
        .env("CARGO_TARGET_DIR", &target)
        // The JSON is unstable, but the toolchain is pinned.
        .env("RUSTC_BOOTSTRAP", "1")
        .env(
            "RUSTDOCFLAGS",
            format!("-Zunstable-options --output-format json -Awarnings {flags}"),
        ))?;
    Ok(libraries.map(|name| target.join(format!("doc/{}.json", name.replace('-', "_")))).collect())
}

fn parse(file: &Path) -> Result<Crate> {
    Ok(serde_json::from_slice(&fs::read(file)?)?)
}

/// An item as text, without what a program cannot depend on: the names of parameters, and the
/// modules in which the types that it mentions are defined.
fn signature<'a>(tokens: impl Iterator<Item = &'a Token>) -> String {
    let mut rest: &[&Token] = &tokens.collect::<Vec<_>>();
    let mut text = String::new();
    let mut is_named = rest.iter().take(2).any(|token| token.text() == "impl");
    let mut in_function = false;
    while let [first, others @ ..] = rest {
        rest = match (first, others) {
            (Token::Identifier(_), [colon, Token::Whitespace, after @ ..])
                if in_function && colon.text() == ":" =>
            {
                after
            }
            (Token::Identifier(_), [colons, after @ ..]) if is_named && colons.text() == "::" => {
                after
            }
            _ => {
                is_named |= matches!(first, Token::Type(_) | Token::Function(_));
                in_function |= matches!(first, Token::Function(_));
                text += first.text();
                others
            }
        };
    }
    text
}

/// Whether it is a method in the `impl` of a trait. The trait and the head of the `impl` say all
/// about such a one.
fn is_implemented_method(item: &PublicItem, library: &Crate) -> bool {
    let inner = |id: Id| library.index.get(&id).map(|item| &item.inner);
    matches!(inner(item.id()), Some(ItemEnum::Function(_)))
        && matches!(item.parent_id().and_then(inner), Some(ItemEnum::Impl(block)) if block.trait_.is_some())
}

fn duties(library: &Crate, counts: impl Fn(&Id) -> bool) -> BTreeMap<String, BTreeSet<String>> {
    let name = |id: &Id| library.index.get(id).and_then(|item| item.name.clone());
    let names = |ids: &[Id]| ids.iter().filter_map(name).collect::<BTreeSet<_>>();
    let is_exhaustive = |item: &&Item| !item.attrs.contains(&Attribute::NonExhaustive);
    let mut duties = BTreeMap::new();
    for item in library
        .index
        .values()
        .filter(|item| item.crate_id == 0 && counts(&item.id))
        .filter(is_exhaustive)
    {
        let Some(summary) = library.paths.get(&item.id) else { continue };
        let (depth, members) = match &item.inner {
            ItemEnum::Enum(inner) => (1, names(&inner.variants)),
            ItemEnum::Struct(inner) => match &inner.kind {
                StructKind::Plain { fields, has_stripped_fields: false } => (1, names(fields)),
                StructKind::Plain { .. } => (1, [PRIVATE.to_owned()].into()),
                // The signature lists the fields.
                StructKind::Unit | StructKind::Tuple(_) => continue,
            },
            ItemEnum::Variant(inner) => match &inner.kind {
                VariantKind::Struct { fields, .. } => (2, names(fields)),
                VariantKind::Plain | VariantKind::Tuple(_) => continue,
            },
            ItemEnum::Trait(inner) => {
                let required = inner.items.iter().filter(|id| is_required(&library.index[id]));
                (1, required.filter_map(name).collect())
            }
            _ => continue,
        };
        let path = &summary.path;
        duties.insert(format!("{}::{}", path[0], path[path.len() - depth..].join("::")), members);
    }
    duties
}

fn is_required(member: &Item) -> bool {
    match &member.inner {
        ItemEnum::Function(function) => !function.has_body,
        ItemEnum::AssocType { type_, .. } => type_.is_none(),
        ItemEnum::AssocConst { value, .. } => value.is_none(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn library(items: &[&str], members: &[&str]) -> Library {
        let set = |words: &[&str]| words.iter().map(|word| word.to_string()).collect();
        Library { items: set(items), duties: [("Ring".to_owned(), set(members))].into() }
    }

    #[test]
    fn items_may_come_and_duties_may_go() {
        let released = library(&["fn f()"], &["add", "mul"]);
        assert!(released.breaks(&library(&["fn f()", "fn g()"], &["add"])).is_empty());
        assert_eq!(
            released.breaks(&library(&["fn f(u8)"], &["add", "mul", "pow"])),
            ["gone: fn f()", "Ring now demands pow"]
        );
    }
}
