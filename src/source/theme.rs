//! The themes that are embedded in the program, and each theme's `theme.yaml`.

use std::collections::BTreeMap;

use include_dir::{Dir, include_dir};
use serde::Deserialize;

use super::data::{Document, Syntax};
use super::plan::Plan;
use super::root::{ReadError, Root};
use super::theme_setting::ThemeSetting;
use super::typed::Typed;
use crate::diagnostic::{Code, Diagnostic, SourceText, suggest};

static EMBEDDED: Dir = include_dir!("$CARGO_MANIFEST_DIR/themes");

/// Strings for readers, by language and then by key.
pub(crate) type Strings = BTreeMap<String, BTreeMap<String, String>>;

/// What a `theme.yaml` says.
#[derive(Debug, Default, Deserialize, Hash)]
#[serde(default)]
pub(crate) struct Manifest {
    /// The theme whose files fill the gaps in this one: `base` unless given.
    extends: Option<String>,
    /// Other names for components.
    pub aliases: BTreeMap<String, String>,
    pub strings: Strings,
    /// The width of its text in pixels, which images need not exceed.
    pub column: Option<u32>,
    /// The keys of the setting `extra` that its templates read.
    pub extra: BTreeMap<String, ThemeSetting>,
}

#[derive(Debug, Hash)]
pub(crate) struct Theme {
    pub name: String,
    pub is_embedded: bool,
    pub manifest: Manifest,
}

/// Where a theme of the site's own would be, as a path of the site.
pub(super) fn folder(plan: &Plan, name: &str) -> Option<String> {
    Some(super::path::join(plan.templates.as_ref()?, &format!("themes/{name}")))
}

/// The theme `name`, then the one that it extends, and so on.
pub(crate) fn chain(plan: Option<&Plan>, name: &str) -> Result<Vec<Theme>, Diagnostic> {
    let mut themes: Vec<Theme> = Vec::new();
    let mut next = name.to_owned();
    while next != "none" {
        // A site's own `themes/docs` may extend the embedded `docs`.
        let repeats = themes.iter().filter(|theme| theme.name == next).count();
        let own = plan.and_then(|plan| Some((&plan.root, folder(plan, &next)?)));
        let on_disk = own.filter(|(root, folder)| repeats == 0 && root.join(folder).is_dir());
        let manifest = match &on_disk {
            Some((root, folder)) => manifest_on_disk(root, folder)?,
            None => embedded_manifest(&next)?,
        };
        let parent = manifest.extends.clone().unwrap_or_else(|| "base".into());
        themes.push(Theme {
            name: std::mem::replace(&mut next, parent),
            is_embedded: on_disk.is_none(),
            manifest,
        });
    }
    Ok(themes)
}

/// The keys of `extra` that a chain of themes declares. A theme wins over the one that it extends.
pub(crate) fn declared_settings(themes: &[Theme]) -> BTreeMap<&String, &ThemeSetting> {
    themes.iter().rev().flat_map(|theme| &theme.manifest.extra).collect()
}

fn manifest_on_disk(root: &Root, folder: &str) -> Result<Manifest, Diagnostic> {
    let path = format!("{folder}/theme.yaml");
    match root.read(&path) {
        Ok(decoded) => parse_manifest(&decoded.source),
        Err(ReadError::Missing) => Ok(Manifest::default()),
        Err(error) => Err(error.at_file(&path)),
    }
}

fn embedded_manifest(name: &str) -> Result<Manifest, Diagnostic> {
    let Some(file) = EMBEDDED.get_file(format!("{name}/theme.yaml")) else {
        return Err(Diagnostic::error(Code::Settings, format!("there is no theme `{name}`")).suggesting(
            suggest::nearest(name, ["docs", "blog", "none"]),
            "use `docs`, `blog`, `none`, or the name of a folder in `themes/`",
        ));
    };
    parse_manifest(&SourceText::new(format!("@{name}/theme.yaml"), String::from_utf8_lossy(file.contents())))
}

fn parse_manifest(source: &std::sync::Arc<SourceText>) -> Result<Manifest, Diagnostic> {
    let document = Document::parse_whole(source, Syntax::Yaml, Code::Settings)?;
    let manifest: Option<Manifest> =
        serde_path_to_error::deserialize(Typed(&document.value)).map_err(|error| {
            Diagnostic::error(Code::Settings, error.inner().to_string())
                .at(document.value_at(&error.path().to_string()))
                .with_hint("a theme.yaml has `extends`, `aliases`, `strings`, `column` and `extra`")
        })?;
    Ok(manifest.unwrap_or_default())
}

/// An embedded layout under a name like `@docs/page.html`, whatever file overrides it.
pub(crate) fn embedded_layout(name: &str) -> Option<&'static str> {
    let (theme, layout) = name.strip_prefix('@')?.split_once('/')?;
    EMBEDDED.get_file(format!("{theme}/layouts/{layout}"))?.contents_utf8()
}

/// The files of an embedded theme, by their paths inside it.
pub(super) fn embedded_files(name: &str) -> Vec<(String, &'static [u8])> {
    EMBEDDED.get_dir(name).map(files_in).unwrap_or_default()
}

/// Every file under an embedded folder, by its path from that folder.
pub(crate) fn files_in(top: &'static Dir<'static>) -> Vec<(String, &'static [u8])> {
    let (mut files, mut folders) = (Vec::new(), vec![top]);
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        for file in folder.files() {
            let path = file.path().strip_prefix(top.path()).unwrap_or(file.path());
            files.push((path.to_string_lossy().replace('\\', "/"), file.contents()));
        }
    }
    files
}
