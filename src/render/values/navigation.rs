//! `navigation()`: the page's sidebar, as data and as HTML.
//!
//! The HTML is written here because it is on every page, and a template would take several times as long.

use std::fmt::Write;
use std::sync::Arc;

use minijinja::{Value, context};

use super::fields::object_with_fields;
use super::page::PageValue;
use crate::assets::Need;
use crate::render::job::Job;
use crate::render::name_check::icon_svg;
use crate::render::plain::or_undefined;
use crate::site::{Look, NavItem};
use crate::track::Part;
use crate::tree::html;

/// In a sidebar with no more entries than this, the top groups start open.
const SHORT_SIDEBAR: usize = 40;

#[derive(Debug)]
struct Navigation(Arc<Job>);

object_with_fields!(Navigation, ["items"]);

pub(in crate::render) fn navigation(job: Arc<Job>) -> Value {
    Value::from_object(Navigation(job))
}

impl Navigation {
    fn items(&self) -> Vec<NavItem<'_>> {
        let (view, items) = (&self.0.view, self.0.view.sidebar());
        // Icons are placed by the stylesheet of the component.
        if has_icon(&items)
            && let Some(icon) = view.names().component("Icon")
        {
            self.0.need(Need::Delivery(Part::Companions, view.definition(icon).key.as_str().into()));
        }
        items
    }

    fn field(&self, name: &str) -> Option<Value> {
        let (job, view) = (&self.0, &self.0.view);
        match name {
            "previous" => view.sidebar_neighbours().0.map(|id| PageValue::of(job, id)),
            "next" => view.sidebar_neighbours().1.map(|id| PageValue::of(job, id)),
            "items" => Some(as_values(&self.items())),
            "html" => {
                let (items, mut out) = (self.items(), String::with_capacity(4096));
                let shown: usize = items.iter().map(|item| 1 + item.children.len()).sum();
                write_list(job, &mut out, &items, shown <= SHORT_SIDEBAR);
                Some(Value::from_safe_string(out))
            }
            _ => None,
        }
    }
}

fn has_icon(items: &[NavItem]) -> bool {
    items.iter().any(|item| item.look.icon.is_some() || has_icon(&item.children))
}

fn as_values(items: &[NavItem]) -> Value {
    let value = |item: &NavItem| {
        let url = or_undefined(Some(item.href).filter(|href| !href.is_empty()));
        let Look { badge, variant, icon, is_collapsed } = item.look;
        let [badge, variant, icon] = [badge, variant, icon].map(|text| or_undefined(text.as_deref()));
        context! { title => item.title, url, badge, variant, icon, collapsed => or_undefined(*is_collapsed), current => item.is_current, open => item.is_open, group => item.is_group, hidden => item.hidden, children => as_values(&item.children) }
    };
    items.iter().map(value).collect::<Vec<_>>().into()
}

fn write_list(job: &Job, out: &mut String, items: &[NavItem], opens_groups: bool) {
    if items.is_empty() {
        return;
    }
    out.push_str("<ul>");
    for item in items {
        let (has_link, has_list) = (!item.href.is_empty(), !item.children.is_empty());
        out.push_str(match (item.hidden, item.is_group && has_link) {
            (1.., _) => "<li class=\"more\">",
            (_, true) => "<li class=\"group\">",
            _ => "<li>",
        });
        if has_link {
            write_link(job, out, item);
        }
        if has_list {
            out.push_str(if item.is_open || !item.look.is_collapsed.unwrap_or(!opens_groups) {
                "<details open><summary"
            } else {
                "<details><summary"
            });
            // A link may not stand in a summary, so one that has a link beside it is only a toggle.
            if has_link {
                html::write_attribute(out, "aria-label", item.title);
            }
            out.push('>');
        }
        if !has_link {
            write_title(job, out, item);
        }
        if has_list {
            out.push_str("</summary>");
            write_list(job, out, &item.children, false);
            out.push_str("</details>");
        }
        out.push_str("</li>");
    }
    out.push_str("</ul>");
}

fn write_link(job: &Job, out: &mut String, item: &NavItem) {
    out.push_str("<a");
    html::write_attribute(out, "href", item.href);
    out.push_str(if item.is_current { " aria-current=\"page\">" } else { ">" });
    write_title(job, out, item);
    if item.hidden > 0 {
        let _ = write!(out, " {}", item.hidden);
    }
    out.push_str("</a>");
}

fn write_title(job: &Job, out: &mut String, item: &NavItem) {
    let Look { badge, variant, icon, .. } = item.look;
    if let Some(icon) = icon {
        out.push_str("<span class=\"mq-icon\" aria-hidden=\"true\"");
        if icon.is_ascii() {
            html::write_attribute(out, "data-icon", icon);
        }
        out.push('>');
        html::escape_text(out, if icon.is_ascii() { "" } else { icon });
        out.extend(icon_svg(job, icon, false));
        out.push_str("</span> ");
    }
    html::escape_text(out, item.title);
    if let Some(badge) = badge {
        out.push_str(" <small class=\"mq-mark\"");
        if let Some(variant) = variant {
            html::write_attribute(out, "data-variant", variant);
        }
        out.push('>');
        html::escape_text(out, badge);
        out.push_str("</small>");
    }
}
