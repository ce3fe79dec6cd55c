//! Atom, RSS and JSON Feed, for the site, a section or a term.

use std::fmt::Write;

use serde_json::{Value, json};

use super::text::{description, xml};
use crate::config::{Feed, FeedKind};
use crate::math;
use crate::render::SiteState;
use crate::site::PageId;
use crate::site::date::Date;
use crate::tree::markup;

/// Readers fetch a feed again and again, so it holds only the newest.
const MOST_ENTRIES: usize = 20;

struct Channel<'a> {
    title: String,
    description: &'a str,
    language: &'a str,
    author: &'a str,
    home: String,
    address: String,
    entries: Vec<Entry<'a>>,
}

struct Entry<'a> {
    title: &'a str,
    url: String,
    published: &'a Date,
    updated: &'a Date,
    authors: Vec<&'a str>,
    tags: Vec<&'a str>,
    summary: String,
    html: String,
}

pub(super) fn write(state: &SiteState, id: PageId, feed: &Feed, route: &str) -> String {
    let (config, edition, page) = (state.config(), state.site().edition(id), &state.site().pages[id]);
    let home = config.base_url.permalink(&page.route);
    let channel = Channel {
        title: state.site().feed_title(id),
        description: page.text("description").or(edition.description.as_deref()).unwrap_or(&edition.title),
        language: &edition.language,
        author: config.settings.author.as_deref().unwrap_or(&edition.title),
        address: config.base_url.permalink(route),
        home,
        entries: state
            .site()
            .posts(id)
            .iter()
            .take(MOST_ENTRIES)
            .filter_map(|&post| entry(state, post))
            .collect(),
    };
    match feed.kind() {
        FeedKind::Atom => atom(&channel),
        FeedKind::Rss => rss(&channel),
        FeedKind::Json => json_feed(&channel).to_string(),
    }
}

fn entry(state: &SiteState, id: PageId) -> Option<Entry<'_>> {
    let (page, base) = (&state.site().pages[id], &state.config().base_url);
    let (url, published) = (base.permalink(&page.route), page.date.as_ref()?);
    let named = page.get("author").or_else(|| page.get("authors"));
    let people = named
        .into_iter()
        .flat_map(|named| named.as_array().map_or(std::slice::from_ref(named), Vec::as_slice));
    Some(Entry {
        title: &page.title,
        published,
        updated: page.updated.as_ref().unwrap_or(published),
        authors: people.filter_map(|person| person.as_str().or(person["name"].as_str())).collect(),
        tags: page.texts("tags").collect(),
        summary: description(state, id, 400),
        html: markup::with_absolute_urls(
            &math::without_styled_copies(state.body(id)?.html()),
            &base.absolute(""),
            &url,
        ),
        url,
    })
}

impl Channel<'_> {
    /// Never the time of the build, which would change the bytes.
    fn updated(&self) -> Option<&Date> {
        self.entries.iter().map(|entry| entry.updated).max_by_key(|date| date.timestamp())
    }
}

fn atom(channel: &Channel) -> String {
    let [title, subtitle, language, author, home, address] = [
        &*channel.title,
        channel.description,
        channel.language,
        channel.author,
        &channel.home,
        &channel.address,
    ]
    .map(xml);
    let updated = channel.updated().map_or_else(|| "1970-01-01T00:00:00+00:00".into(), Date::rfc3339);
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<feed xmlns=\"http://www.w3.org/2005/Atom\" xml:lang=\"{language}\">\n\
         <title>{title}</title>\n<subtitle>{subtitle}</subtitle>\n<id>{home}</id>\n<link rel=\"alternate\" href=\"{home}\"/>\n\
         <link rel=\"self\" href=\"{address}\"/>\n<updated>{updated}</updated>\n<author><name>{author}</name></author>\n"
    );
    for entry in &channel.entries {
        let [title, url, summary, html] = [entry.title, &entry.url, &entry.summary, &entry.html].map(xml);
        let (published, updated) = (entry.published.rfc3339(), entry.updated.rfc3339());
        let _ = write!(
            out,
            "<entry>\n<title>{title}</title>\n<id>{url}</id>\n<link rel=\"alternate\" href=\"{url}\"/>\n<published>{published}</published>\n<updated>{updated}</updated>\n"
        );
        out.extend(entry.authors.iter().map(|name| format!("<author><name>{}</name></author>\n", xml(name))));
        out.extend(entry.tags.iter().map(|tag| format!("<category term=\"{}\"/>\n", xml(tag))));
        let _ = write!(
            out,
            "<summary type=\"text\">{summary}</summary>\n<content type=\"html\">{html}</content>\n</entry>\n"
        );
    }
    out + "</feed>\n"
}

fn rss(channel: &Channel) -> String {
    let [title, about, language, home, address] =
        [&*channel.title, channel.description, channel.language, &channel.home, &channel.address].map(xml);
    let rfc822 = |date: &Date| date.zoned.strftime("%a, %d %b %Y %H:%M:%S %z").to_string();
    let mut out = format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<rss version=\"2.0\" xmlns:atom=\"http://www.w3.org/2005/Atom\" \
         xmlns:content=\"http://purl.org/rss/1.0/modules/content/\" xmlns:dc=\"http://purl.org/dc/elements/1.1/\">\n<channel>\n\
         <title>{title}</title>\n<link>{home}</link>\n<description>{about}</description>\n<language>{language}</language>\n\
         <atom:link rel=\"self\" type=\"application/rss+xml\" href=\"{address}\"/>\n"
    );
    out.extend(channel.updated().map(|date| format!("<lastBuildDate>{}</lastBuildDate>\n", rfc822(date))));
    for entry in &channel.entries {
        // Readers take a description for HTML, so plain text is escaped twice.
        let [title, url, summary, html] =
            [entry.title, &entry.url, &xml(&entry.summary), &entry.html].map(xml);
        let _ = write!(
            out,
            "<item>\n<title>{title}</title>\n<link>{url}</link>\n<guid>{url}</guid>\n<pubDate>{}</pubDate>\n",
            rfc822(entry.published)
        );
        out.extend(entry.authors.iter().map(|name| format!("<dc:creator>{}</dc:creator>\n", xml(name))));
        out.extend(entry.tags.iter().map(|tag| format!("<category>{}</category>\n", xml(tag))));
        let _ = write!(
            out,
            "<description>{summary}</description>\n<content:encoded>{html}</content:encoded>\n</item>\n"
        );
    }
    out + "</channel>\n</rss>\n"
}

fn json_feed(channel: &Channel) -> Value {
    let item = |entry: &Entry| {
        let mut item = json!({
            "id": entry.url,
            "url": entry.url,
            "title": entry.title,
            "summary": entry.summary,
            "content_html": entry.html,
            "date_published": entry.published.rfc3339(),
            "date_modified": entry.updated.rfc3339(),
            "tags": entry.tags,
        });
        // An item without the key has the feed's authors.
        if !entry.authors.is_empty() {
            item["authors"] = entry.authors.iter().map(|name| json!({"name": name})).collect();
        }
        item
    };
    json!({
        "version": "https://jsonfeed.org/version/1.1",
        "title": channel.title,
        "description": channel.description,
        "language": channel.language,
        "home_page_url": channel.home,
        "feed_url": channel.address,
        "authors": [{"name": channel.author}],
        "items": channel.entries.iter().map(item).collect::<Vec<_>>(),
    })
}
