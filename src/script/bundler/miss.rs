//! Says why an import cannot be had.

use std::path::Path;

use oxc_resolver::ResolveError;

use super::packages::{is_part_of_node, package_of};
use crate::diagnostic::suggest;
use crate::script::reach::{PACKAGES, Reach};
use crate::source::{Root, path};

pub(super) struct Miss {
    pub message: String,
    pub hint: String,
}

impl Miss {
    pub fn new(message: String, hint: impl Into<String>) -> Self {
        Self { message, hint: hint.into() }
    }

    /// With no `error`, the file is there but may not be read. The answer must not tell which files exist outside the site.
    pub fn explain(reach: &Reach, folder: &Path, specifier: &str, error: Option<ResolveError>) -> Self {
        let is_refused = error.is_none();
        match (error, package_of(specifier)) {
            (Some(ResolveError::PackagePathNotExported { .. }), package) => Self::new(
                format!("the package `{}` does not export `{specifier}`", package.unwrap_or(specifier)),
                "see `exports` in its `package.json`, and check its version",
            ),
            (Some(ResolveError::Json(error)), _) if reach.permits(&error.path) => Self::new(
                format!("`{}` cannot be read: {}", reach.name_of(&error.path), error.message),
                "mend it, or install the package again",
            ),
            (_, Some(package)) => Self::of_package(reach, package, specifier, is_refused),
            (_, None) => Self::of_file(reach, folder, specifier, is_refused),
        }
    }

    fn outside(specifier: &str) -> Self {
        let hint = "to allow it, name its folder in the setting `include_roots`";
        Self::new(format!("`{specifier}` is hidden or leads outside the site"), hint)
    }

    fn of_file(reach: &Reach, folder: &Path, specifier: &str, is_refused: bool) -> Self {
        let place = Root::real_path(&folder.join(specifier));
        if is_refused || !reach.permits(&place) {
            return Self::outside(specifier);
        }
        let hint = match nearest_file(&place, specifier) {
            Some(name) => &format!("did you mean `{name}`?"),
            None if specifier.starts_with('.') => "the path counts from the file that it stands in",
            None => "check `paths` in `tsconfig.json`, or `imports` in `package.json`",
        };
        Self::new(format!("there is no file `{specifier}`"), hint)
    }

    fn of_package(reach: &Reach, package: &str, specifier: &str, is_refused: bool) -> Self {
        if is_part_of_node(specifier) {
            let hint = "components have no files and no network; put data in `data/`, or import a JSON file";
            return Self::new(format!("`{specifier}` is a part of Node, which is not here"), hint);
        }
        if !reach.root().join(PACKAGES).join(package).exists() {
            let command = match package {
                "react" | "react-dom" => {
                    "`npm install react react-dom`, or `npm install preact preact-render-to-string`,"
                }
                _ => &format!("`npm install {package}`"),
            };
            let hint = format!("run {command} in the site's folder");
            return Self::new(format!("the package `{package}` is not installed"), hint);
        }
        if is_refused {
            return Self::outside(specifier);
        }
        Self::new(
            format!("the package `{package}` has no `{specifier}`"),
            "check the path and the package's version",
        )
    }
}

fn nearest_file(place: &Path, specifier: &str) -> Option<String> {
    let has_extension = !path::split_extension(specifier).1.is_empty();
    let spelled = |name: String| if has_extension { name } else { path::stem(&name).to_owned() };
    let entries = place.parent()?.read_dir().ok()?.flatten();
    let mut names: Vec<String> =
        entries.filter_map(|entry| entry.file_name().into_string().ok()).map(spelled).collect();
    names.sort_unstable();
    let nearest = suggest::nearest(path::file_name(specifier), names.iter().map(String::as_str))?;
    Some(format!("{}/{nearest}", path::parent(specifier)))
}
