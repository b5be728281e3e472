//! No modules of a crate name one another in a circle.
//!
//! A module depends on the one that defines each name it mentions, through any re-exports. Calls of
//! methods do not count, so recursion through a trait is allowed. The rule holds for single files,
//! and for neighbouring folders, each taken as a whole.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use syn::visit::{self, Visit};
use syn::{Attribute, Item, UseTree, Visibility};

/// A path from the root of a crate.
type Name = Vec<String>;
type Graph = BTreeMap<Name, BTreeSet<Name>>;

#[derive(Default)]
struct Module {
    /// The paths that its `use` lines bind to names.
    imports: BTreeMap<String, Name>,
    /// The paths that it mentions, other than to export them.
    mentions: Vec<Name>,
}

fn is_for_tests(attributes: &[Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

/// Each name that a `use` binds, with its path.
fn leaves(tree: &UseTree, prefix: &[String]) -> Vec<(String, Name)> {
    let below = |ident: &syn::Ident| [prefix, &[ident.to_string()]].concat();
    match tree {
        UseTree::Path(path) => leaves(&path.tree, &below(&path.ident)),
        UseTree::Name(leaf) if leaf.ident == "self" => {
            vec![(prefix[prefix.len() - 1].clone(), prefix.to_vec())]
        }
        UseTree::Name(leaf) => vec![(leaf.ident.to_string(), below(&leaf.ident))],
        UseTree::Rename(leaf) => vec![(leaf.rename.to_string(), below(&leaf.ident))],
        UseTree::Glob(_) => vec![("*".to_owned(), prefix.to_vec())],
        UseTree::Group(group) => group.items.iter().flat_map(|tree| leaves(tree, prefix)).collect(),
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        for (name, path) in leaves(&item.tree, &[]) {
            if matches!(item.vis, Visibility::Inherited) {
                self.mentions.push(path.clone());
            }
            self.imports.insert(name, path);
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    fn visit_visibility(&mut self, _: &Visibility) {}

    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

#[derive(Default)]
struct Crate(BTreeMap<Name, Module>);

impl Crate {
    fn add(&mut self, name: Name, items: &[Item], folder: &Path) {
        let mut module = Module::default();
        for item in items {
            module.visit_item(item);
            if let Item::Mod(child) = item
                && !is_for_tests(&child.attrs)
            {
                let folder = folder.join(child.ident.to_string());
                let items = match &child.content {
                    Some((_, items)) => items.clone(),
                    None => parse([folder.with_extension("rs"), folder.join("mod.rs")]),
                };
                self.add([name.clone(), vec![child.ident.to_string()]].concat(), &items, &folder);
            }
        }
        self.0.insert(name, module);
    }

    /// The module that defines a path, or the path's own if that is no module's name here.
    fn home(&self, from: &Name, path: &[String]) -> Name {
        let [first, rest @ ..] = path else { return from.clone() };
        let child = [from.as_slice(), std::slice::from_ref(first)].concat();
        match first.as_str() {
            "crate" => self.home(&Name::new(), rest),
            "self" => self.home(from, rest),
            "super" => self.home(&from[..from.len() - 1].to_vec(), rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            _ => match self.0[from].imports.get(first) {
                Some(import) if import[0] != *first => self.home(from, &[import, rest].concat()),
                _ => from.clone(),
            },
        }
    }

    fn files(&self) -> Graph {
        let used = |name: &Name, module: &Module| {
            let homes = module.mentions.iter().map(|path| self.home(name, path));
            homes.filter(|home| home != name).collect()
        };
        self.0.iter().map(|(name, module)| (name.clone(), used(name, module))).collect()
    }
}

fn parse(candidates: [PathBuf; 2]) -> Vec<Item> {
    let text = candidates.iter().find_map(|path| fs::read_to_string(path).ok());
    syn::parse_file(&text.expect("the module has a file")).unwrap().items
}

/// The dependencies between modules of one parent, each with all that lies in it.
fn neighbours(files: &Graph) -> Graph {
    let mut graph = Graph::new();
    for (user, homes) in files {
        for home in homes {
            if let Some(fork) = user.iter().zip(home).position(|(a, b)| a != b) {
                graph.entry(user[..=fork].to_vec()).or_default().insert(home[..=fork].to_vec());
            }
        }
    }
    graph
}

fn reaches(graph: &Graph, start: &Name, goal: &Name) -> bool {
    let mut seen = BTreeSet::new();
    let mut waiting = vec![start];
    while let Some(name) = waiting.pop() {
        waiting.extend(graph.get(name).into_iter().flatten().filter(|next| seen.insert(*next)));
    }
    seen.contains(goal)
}

/// The dependencies that lie on a circle.
fn circular(library: &Crate) -> BTreeSet<String> {
    let files = library.files();
    let mut found = BTreeSet::new();
    for graph in [neighbours(&files), files] {
        for (user, homes) in &graph {
            for home in homes.iter().filter(|home| reaches(&graph, home, user)) {
                found.insert(format!("::{} -> ::{}", user.join("::"), home.join("::")));
            }
        }
    }
    found
}

fn read(folder: &Path) -> Crate {
    let source = folder.join("src");
    let mut library = Crate::default();
    library.add(Name::new(), &parse([source.join("lib.rs"), source.join("main.rs")]), &source);
    library
}

fn crates() -> PathBuf {
    PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap()).join("../crates")
}

#[test]
fn no_crate_has_a_circle() {
    let mut found = Vec::new();
    for folder in fs::read_dir(crates()).unwrap().map(Result::unwrap) {
        let name = folder.file_name().display().to_string();
        found.extend(circular(&read(&folder.path())).iter().map(|edge| format!("{name}: {edge}")));
    }
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn kernels_know_only_words_and_limbs() {
    let is_kernel = |name: &Name| name.first().is_some_and(|first| first == "kernels");
    let files = read(&crates().join("alg-rings")).files();
    let used = files.iter().filter(|(name, _)| is_kernel(name)).flat_map(|(_, homes)| homes);
    let outside: BTreeSet<_> = used.filter(|name| !is_kernel(name)).map(|n| n.join("::")).collect();
    let allowed = ["budget", "parallel"].map(str::to_owned).into();
    assert!(outside.is_subset(&allowed), "the kernels use {outside:?}");
}

#[test]
fn a_circle_through_an_export_is_found() {
    let text = "pub use a::A; mod a { use crate::b::B; } mod b { fn f() -> crate::A {} } mod c { use crate::A; }";
    let mut library = Crate::default();
    library.add(Name::new(), &syn::parse_file(text).unwrap().items, Path::new(""));
    assert!(circular(&library).iter().eq(["::a -> ::b", "::b -> ::a"]));
}
