//! The files that their names keep out of the site.

use crate::source::path::{self, MARKDOWN_EXTENSIONS};
use crate::source::plan::{Plan, SUPPORT_FOLDERS, is_category};
use crate::source::secrets::Secret;

/// The file in which a build lists what it wrote, and which so marks a folder as its output.
pub(crate) const OUTPUT_LIST: &str = ".marquetry-files.json";

/// What editors, merge tools and browsers put after the name of a file that they copy.
const COPY_ENDINGS: [&str; 12] =
    ["backup", "bak", "bk", "bkp", "copy", "new", "old", "orig", "rej", "save", "temp", "tmp"];
const SWAP_ENDINGS: [&str; 6] = ["crswap", "kate-swp", "swn", "swo", "swp", "swx"];

/// Whether a program left this file behind, with text that its author may never have saved.
pub(in crate::source) fn is_litter(name: &str) -> bool {
    let (original, _) = path::split_extension(name);
    // A download may well be called `database.bak`.
    let is_copy_of_page =
        || path::has_extension(original, MARKDOWN_EXTENSIONS) || original.ends_with(".html");
    name.ends_with('~')
        || (name.starts_with('#') && name.ends_with('#'))
        || [".#", "~$", ".~lock.", "._"].iter().any(|start| name.starts_with(start))
        || name.ends_with("___jb_tmp___")
        || name.ends_with("___jb_old___")
        || matches!(name, ".DS_Store" | ".git")
        || path::has_extension(name, &SWAP_ENDINGS)
        || (path::has_extension(name, &COPY_ENDINGS) && is_copy_of_page())
}

/// Whether a path below a folder of pages is a part of the content there.
pub(crate) fn is_content(plan: &Plan, folder: &str, below: &str, is_folder: bool) -> bool {
    let name = path::file_name(below);
    let is_exception = if is_folder {
        name == "_posts"
    } else {
        path::stem(name).split('.').next() == Some("_index") || is_category(name)
    };
    let is_private = name.starts_with('.') || (name.starts_with('_') && !is_exception);
    let in_site = path::join(folder, below);
    let is_included = || name != ".marquetry" && plan.include.takes_private_name(&[below, &in_site]);
    if (is_private && !is_included()) || name == "node_modules" || is_litter(name) {
        return false;
    }
    if is_folder
        && Secret::named(name, true).is_some()
        && plan.root.secret_at(&plan.root.join(&in_site)).is_some()
    {
        return false;
    }
    // A build of a folder further down may have left its output, drafts and all.
    let is_among_other_things = is_private || plan.is_foreign || folder.is_empty();
    if is_folder && is_among_other_things && plan.root.join(&in_site).join(OUTPUT_LIST).is_file() {
        return false;
    }
    let further =
        plan.statics.iter().filter(|folder| plan.is_foreign || *folder != "static").chain(&plan.templates);
    if is_folder
        && plan.mounts.iter().map(|mount| &mount.folder).chain(further).any(|other| *other == in_site)
    {
        return false;
    }
    if folder.is_empty() && !plan.is_foreign {
        let top = below.split('/').next().unwrap_or_default();
        let is_template =
            !is_folder && SUPPORT_FOLDERS.contains(&top) && path::has_extension(name, &["html"]);
        if matches!(top, "themes" | "static") || is_template {
            return false;
        }
    }
    let is_in = |folder: &String| folder != "components" && path::below(folder, &in_site).is_some();
    if !is_folder && !path::is_markdown(name) && plan.components.iter().any(is_in) {
        return false;
    }
    !plan.ignore.has(&[below, &in_site])
}
