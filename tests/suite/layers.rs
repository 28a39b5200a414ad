//! Imports go one way: down the layers, and never round in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// The top-level modules of each layer, lowest first.
const LIBRARY: [&str; 6] = [
    "dialect error field hash library limits ranges source text time_point wall_clock zones",
    "syntax",
    "ir",
    "link",
    "business_days compare own_ends schedule set",
    "combination compiler display inline_bytecode inspect library_file other_crons rule",
];
const VM: [&str; 8] = [
    "calendar error hash time wire zone zone_data",
    "format op operand reach",
    "code verify",
    "machine",
    "table",
    "flat",
    "batch compare day_counts firing measure program search windows",
    "loader set",
];

/// A module's path in its crate. The root's is empty.
type Module = Vec<String>;
type Imports = BTreeMap<Module, BTreeSet<Module>>;

/// Without comments and unit tests.
fn code_of(path: &Path) -> String {
    let text = std::fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|&line| line != "#[cfg(test)]");
    Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//"))).join("\n")
}

fn read_modules(folder: &Path, parent: &[String], found: &mut BTreeMap<Module, String>) {
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let module = [parent, &[name.into()]].concat();
        if path.is_dir() {
            read_modules(&path, &module, found);
        } else if ["mod", "lib", "main"].contains(&name) {
            found.insert(parent.into(), code_of(&path));
        } else {
            found.insert(module, code_of(&path));
        }
    }
}

/// Every path that begins with `first`, without that word. Braces are opened one level deep.
fn paths_from(first: &str, code: &str) -> Vec<Module> {
    let is_in_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
    let leading_path = |text: &str| {
        text.trim_start()
            .split(|c| !is_in_path(c))
            .next()
            .unwrap()
            .to_owned()
    };
    let mut paths = Vec::new();
    for (at, _) in code.match_indices(&format!("{first}::")) {
        let stem = leading_path(&code[at..]);
        match code[at + stem.len()..].strip_prefix('{') {
            Some(rest) => {
                let items = rest[..rest.find('}').unwrap()].split(',').map(leading_path);
                paths.extend(
                    items
                        .filter(|item| !item.is_empty())
                        .map(|item| format!("{stem}{item}")),
                );
            }
            None => paths.push(stem),
        }
    }
    let words = |path: &String| path.split("::").skip(1).map(String::from).collect();
    paths.iter().map(words).collect()
}

/// The files that each file names. A parent counts as naming its children.
fn imports(modules: &BTreeMap<Module, String>) -> Imports {
    let mut imports = Imports::new();
    for (module, code) in modules {
        let Some((_, parent)) = module.split_last() else {
            continue;
        };
        imports
            .entry(parent.into())
            .or_default()
            .insert(module.clone());
        let relative = paths_from("super", code)
            .into_iter()
            .map(|path| [parent, &path].concat());
        for mut path in paths_from("crate", code).into_iter().chain(relative) {
            while !modules.contains_key(&path) {
                path.pop();
            }
            if path != *module {
                imports.entry(module.clone()).or_default().insert(path);
            }
        }
    }
    imports
}

fn crate_in(folder: &str) -> BTreeMap<Module, String> {
    let mut modules = BTreeMap::new();
    read_modules(Path::new(folder), &[], &mut modules);
    modules
}

/// Each grammar is a module in its language's folder.
fn library() -> Imports {
    let mut modules = crate_in("src");
    for (name, code) in crate_in("grammar") {
        modules.insert(
            vec!["syntax".into(), name[0].clone(), "grammar".into()],
            code,
        );
    }
    imports(&modules)
}

fn each_import(imports: &Imports) -> impl Iterator<Item = (&Module, &Module)> {
    let inner = imports.iter().filter(|(from, _)| !from.is_empty());
    inner.flat_map(|(from, targets)| targets.iter().map(move |to| (from, to)))
}

fn layer(layers: &[&str], module: &Module) -> usize {
    let top = module
        .first()
        .expect("import from the file that defines an item, not from the root");
    let found = layers
        .iter()
        .position(|names| names.split(' ').any(|name| name == top));
    found.unwrap_or_else(|| panic!("`{top}` is in no layer"))
}

/// Takes away files that import nothing, until only those in or above a circle are left.
fn tangled(mut imports: Imports) -> Imports {
    loop {
        let left = BTreeSet::from_iter(imports.keys().cloned());
        imports.retain(|_, targets| !targets.is_disjoint(&left));
        if imports.len() == left.len() {
            return imports;
        }
    }
}

#[test]
fn no_module_imports_one_above_it() {
    for (from, to) in each_import(&imports(&crate_in("vm/src"))) {
        assert!(
            layer(&VM, to) <= layer(&VM, from),
            "{from:?} imports {to:?}"
        );
    }
    let is_reader = |module: &Module| module.first().is_some_and(|top| top == "reader");
    for (from, to) in each_import(&library()) {
        let is_allowed = match (is_reader(from), is_reader(to)) {
            (true, true) => true,
            (true, false) => layer(&LIBRARY, to) == 0,
            (false, true) => from[0] == "library_file",
            (false, false) => layer(&LIBRARY, to) <= layer(&LIBRARY, from),
        };
        assert!(is_allowed, "{from:?} imports {to:?}");
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for imports in [
        library(),
        imports(&crate_in("vm/src")),
        imports(&crate_in("cli")),
    ] {
        let circle = Vec::from_iter(tangled(imports).into_keys());
        assert!(circle.is_empty(), "the circle is among {circle:?}");
    }
}

#[test]
fn no_language_imports_another() {
    let languages = crate_in("grammar");
    let language = |module: &Module| match &module[..] {
        [top, name, ..] if top == "syntax" && languages.contains_key(&module[1..2]) => {
            Some(name.clone())
        }
        _ => None,
    };
    for (from, to) in each_import(&library()) {
        if let (Some(importer), Some(imported)) = (language(from), language(to)) {
            assert_eq!(importer, imported, "{from:?} imports {to:?}");
        }
    }
}

#[test]
fn the_command_uses_nothing_hidden_but_the_file_reader() {
    for (module, code) in crate_in("cli") {
        for hidden in ["daymask_vm", "internal::", ".program()"] {
            assert!(!code.contains(hidden), "{module:?} uses {hidden}");
        }
    }
}

#[test]
fn a_circle_through_a_parent_is_noticed() {
    let files = [
        ("", ""),
        ("a", ""),
        ("a/b", "use super::{Item, c};"),
        ("a/c", ""),
    ];
    let module = |path: &str| path.split_terminator('/').map(String::from).collect();
    let modules = files.map(|(path, code)| (module(path), code.into()));
    let circle = Vec::from_iter(tangled(imports(&modules.into())).into_keys());
    assert_eq!(circle, ["", "a", "a/b"].map(module));
}
