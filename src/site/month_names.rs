//! The names of months and days in other languages than English.

use pure_rust_locales::{Locale, locale_match};

use super::date::Date;

/// The locales of languages whose code is not that of their country, as `de` is of `de_DE`.
const USUAL: &str = "ar_EG be_BY bn_BD ca_ES cs_CZ cy_GB da_DK el_GR en_US et_EE eu_ES fa_IR ga_IE gl_ES he_IL hi_IN hy_AM \
    ja_JP ka_GE kk_KZ ko_KR ms_MY nb_NO nn_NO sl_SI sq_AL sr_RS sv_SE sw_KE ta_IN te_IN uk_UA ur_PK vi_VN zh_CN";

fn locale(tag: &str) -> Option<Locale> {
    let mut parts = tag.split('-');
    let language = parts.next()?.to_lowercase();
    let region =
        parts.find(|part| part.len() == 2).map(|region| format!("{language}_{}", region.to_uppercase()));
    let usual =
        USUAL.split_whitespace().find(|name| name.split('_').next() == Some(&language)).map(str::to_owned);
    let mut names = region
        .into_iter()
        .chain(usual)
        .chain([format!("{language}_{}", language.to_uppercase()), language.clone()]);
    names.find_map(|name| Locale::try_from(name.as_str()).ok())
}

impl Date {
    /// A `strftime` pattern with this date's names filled in. For an unknown language they stay English.
    pub fn with_names_in(&self, tag: &str, pattern: &str) -> String {
        let Some(locale) = locale(tag) else { return pattern.to_owned() };
        let (month, day) =
            (self.zoned.month() as usize - 1, self.zoned.weekday().to_sunday_zero_offset() as usize);
        // Slavic languages and Greek have one form after a day, and another on its own.
        let has_day = ["%d", "%-d", "%e"].iter().any(|field| pattern.contains(field));
        let alone = if has_day { None } else { locale_match!(locale => LC_TIME::ALT_MON) };
        let name = |field: char| match field {
            'B' => alone.unwrap_or(locale_match!(locale => LC_TIME::MON)).get(month),
            'b' | 'h' => locale_match!(locale => LC_TIME::ABMON).get(month),
            'A' => locale_match!(locale => LC_TIME::DAY).get(day),
            'a' => locale_match!(locale => LC_TIME::ABDAY).get(day),
            _ => None,
        };
        let (mut out, mut signs) = (String::new(), pattern.chars());
        while let Some(sign) = signs.next() {
            let field = if sign == '%' { signs.next() } else { None };
            match field.and_then(name) {
                Some(name) => out.push_str(name.trim()),
                None => out.extend([sign].into_iter().chain(field)),
            }
        }
        out
    }
}
