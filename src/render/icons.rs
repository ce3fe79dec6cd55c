//! Icons by name: the site's own `icons/`, then Lucide's, then those of brands.

use std::sync::LazyLock;

use foldhash::HashMap;
use lucide_static_svg::Icon;

use crate::memory::Memory;
use crate::source::{Support, path};

/// What other tools put before the names of their sets, and whether that set is of brands.
const SETS: [(&str, bool); 9] = [
    ("fontawesome-brands-", true),
    ("simple-", true),
    ("brand-", true),
    ("seti:", true),
    ("fontawesome-solid-", false),
    ("fontawesome-regular-", false),
    ("material-", false),
    ("octicons-", false),
    ("lucide-", false),
];
/// What those sets put after a name, for a size or a style.
const VARIANTS: [&str; 8] = ["-16", "-24", "-outline", "-fill", "-variant", "-bold", "-alt", "-box"];

/// The common names of other sets, each with the nearest in ours.
const OTHER_NAMES: &str = "add-document file-plus,alert triangle-alert,alert-circle circle-alert,alert-decagram badge-alert,\
approve-check circle-check,approve-check-circle circle-check,account user,bars menu,cancel ban,check-all check-check,\
check-circle circle-check,checkbox-blank-circle circle,checkbox-marked-circle circle-check,clock-fast timer,close x,codescan scan-search,\
cog settings,comment message-square,connection cable,content-copy copy,delete trash,document file-text,dots-horizontal ellipsis,\
dots-vertical ellipsis-vertical,down-arrow arrow-down,down-caret chevron-down,email mail,error circle-x,external external-link,\
file-document file-text,file-tree folder-tree,format-font type,help-circle circle-question-mark,home house,\
information info,js javascript,left-arrow arrow-left,left-caret chevron-left,lightning-bolt zap,list-format list,magnifier search,\
magnify search,mark-github github,open-book book-open,open-in-new external-link,paper-plane send,random shuffle,repo book,\
repo-template book-dashed,right-arrow arrow-right,right-caret chevron-right,run-fast zap,scale-balance scale,setting settings,\
share-circle share-2,shield-account shield-user,tag-text tag,translate languages,trash-can trash,twitter x,up-arrow arrow-up,\
up-caret chevron-up,warning triangle-alert,x-twitter x,x.com x,css3 css,arrow-top-right arrow-up-right,arrow-top-left arrow-up-left,\
arrow-bottom-right arrow-down-right,arrow-bottom-left arrow-down-left,arrow-up-circle circle-arrow-up,arrow-down-circle circle-arrow-down";

#[derive(Default)]
pub(super) struct Icons {
    own: HashMap<String, String>,
    /// Finding a brand compares its name with thousands, and a header asks on every page.
    brands: Memory<String, Option<String>>,
}

impl Icons {
    pub fn new(support: &Support) -> Self {
        let own = support.folder("icons").filter_map(|(name, file)| {
            let text = &file.text.as_ref()?.source.text;
            Some((
                path::split_extension(name).0.replace('/', "-"),
                text[text.find("<svg")?..].trim_end().to_owned(),
            ))
        });
        Self { own: own.collect(), ..Self::default() }
    }

    /// The icon as an `<svg>`. With `prefers_brand`, `x` is the brand and not the cross.
    pub fn svg(&self, typed: &str, prefers_brand: bool) -> Option<String> {
        if let Some(own) = self.own.get(typed) {
            return Some(own.clone());
        }
        let in_set = SETS.iter().find_map(|(start, is_brand)| Some((typed.strip_prefix(start)?, *is_brand)));
        let (mut name, is_brand) = in_set.unwrap_or((typed, false));
        loop {
            let ours = OTHER_NAMES
                .split(',')
                .find_map(|pair| pair.strip_prefix(name)?.strip_prefix(' '))
                .unwrap_or(name);
            let as_brand = || self.brands.get_or_make(ours, || brand(ours));
            let found = if is_brand || prefers_brand || name.contains("twitter") {
                as_brand().or_else(|| drawing(ours))
            } else {
                drawing(ours).or_else(as_brand)
            };
            match VARIANTS.iter().find_map(|ending| name.strip_suffix(ending)) {
                Some(shorter) if found.is_none() => name = shorter,
                _ => return found,
            }
        }
    }

    /// The names that a misspelt one is compared with, in no order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let others = OTHER_NAMES.split(',').filter_map(|pair| pair.split(' ').next());
        self.own.keys().map(String::as_str).chain(others).chain(DRAWINGS.keys().copied())
    }
}

static DRAWINGS: LazyLock<HashMap<&str, &Icon>> =
    LazyLock::new(|| Icon::all().iter().map(|icon| (icon.name(), icon)).collect());

fn drawing(name: &str) -> Option<String> {
    let icon = DRAWINGS.get(name)?;
    let shapes: String = icon.svg_str().split_once('>')?.1.lines().map(str::trim).collect();
    let look = r#"fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" stroke-linejoin="round""#;
    Some(format!("<svg viewBox=\"0 0 24 24\" {look}>{shapes}"))
}

#[cfg(feature = "brand-icons")]
fn brand(name: &str) -> Option<String> {
    let (_, shapes) = simpleicons_rs::slug(&name.replace('-', ""))?.svg.split_once("</title>")?;
    Some(format!("<svg viewBox=\"-1 -1 26 26\" fill=\"currentColor\">{shapes}"))
}

#[cfg(not(feature = "brand-icons"))]
use drawing as brand;

#[cfg(all(test, feature = "brand-icons"))]
mod tests {
    use super::*;

    #[test]
    fn every_other_name_leads_to_an_icon() {
        let icons = Icons::default();
        let names = OTHER_NAMES.split(',').filter_map(|pair| pair.split(' ').next());
        assert_eq!(names.filter(|name| icons.svg(name, false).is_none()).collect::<Vec<_>>(), [""; 0]);
    }

    #[test]
    fn the_set_and_the_variant_are_taken_off() {
        let svg = |name| Icons::default().svg(name, false).unwrap();
        assert_eq!(svg("octicons-heart-fill-24"), svg("heart"));
        assert_eq!(svg("material-information-outline"), svg("info"));
        assert_ne!(svg("simple-apple"), svg("apple"));
    }
}
