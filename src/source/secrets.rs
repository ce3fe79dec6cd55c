//! The files that no reader should ever get, wherever they lie.

use std::path::{Path, PathBuf};

use super::{decode, path, sniff};
use crate::diagnostic::{Code, Diagnostic, Location};

const VERSION_CONTROL: [&str; 9] = [".git", ".hg", ".svn", ".jj", ".bzr", ".pijul", ".sl", "_darcs", "CVS"];
const PASSWORDS: [&str; 7] =
    [".htpasswd", ".htdigest", ".netrc", ".npmrc", ".pypirc", ".pgpass", ".git-credentials"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Secret {
    Environment,
    Passwords,
    PrivateKey,
    VersionControl,
}

impl Secret {
    /// What a file or folder is by its name alone.
    pub fn named(name: &str, is_folder: bool) -> Option<Self> {
        if VERSION_CONTROL.contains(&name) {
            return Some(Self::VersionControl);
        }
        // `.env.production`, `prod.env`, `.env-local` and `.htpasswd.old` are ones too, and `.env.md` is a page.
        let has_word = |word: &str| {
            let mut parts =
                name.split('.').skip(1).map(|part| part.split(['-', '_', '~']).next().unwrap_or(part));
            parts.any(|part| part.eq_ignore_ascii_case(word))
        };
        let is_for_readers = !name.starts_with('.') && path::has_extension(name, &path::WEB_EXTENSIONS);
        if is_folder || is_for_readers || path::is_markdown(name) {
            None
        } else if has_word("env") || has_word("envrc") {
            Some(Self::Environment)
        } else {
            (has_word("htpasswd") || PASSWORDS.contains(&name)).then_some(Self::Passwords)
        }
    }

    /// What the file at a real place is, by its way from the folder `top` or else by its bytes.
    pub fn at(top: &Path, place: &Path) -> Option<Self> {
        let shared = top.ancestors().find_map(|folder| place.strip_prefix(folder).ok()).unwrap_or(place);
        if shared.iter().any(|part| VERSION_CONTROL.iter().any(|name| part == *name)) {
            return Some(Self::VersionControl);
        }
        let name = place.file_name()?.to_string_lossy();
        // A page may show a key as an example, and a library may parse them.
        let is_key = || {
            !path::has_extension(&name, &path::WEB_EXTENSIONS) && holds_private_key(&sniff::start_of(place))
        };
        Self::named(&name, false).or_else(|| is_key().then_some(Self::PrivateKey))
    }

    /// Whether the secret at a place is among those that are `included`. A folder of keys is not enough to name one.
    pub fn is_released(self, place: &Path, included: &[PathBuf]) -> bool {
        let is_its_folder = |named: &PathBuf| {
            let name = named.file_name().unwrap_or_default().to_string_lossy();
            self == Self::VersionControl && VERSION_CONTROL.contains(&&*name) && place.starts_with(named)
        };
        included.iter().any(|named| named == place || is_its_folder(named))
    }

    pub fn describe(self) -> &'static str {
        match self {
            Self::Environment => "a file of environment variables",
            Self::Passwords => "a file of passwords",
            Self::PrivateKey => "a private key",
            Self::VersionControl => "a part of version control",
        }
    }

    /// For the file `name`, a path of the site. It is a warning if the file `was_to_be_copied`.
    pub fn report(self, name: &str, was_to_be_copied: bool) -> Diagnostic {
        let message = format!("this is not published, because it is {}", self.describe());
        // A folder that is a submodule has its `.git`, and nothing is wrong with that.
        let report = if was_to_be_copied && self != Self::VersionControl {
            Diagnostic::warning(Code::Secret, message)
        } else {
            Diagnostic::advice(Code::Secret, message)
        };
        report.at(Location::of_file(name)).with_hint(format!(
            "move it out of the site, or name it in `ignore`; if anyone may read it, set `include: [{name}]`"
        ))
    }
}

fn holds_private_key(bytes: &[u8]) -> bool {
    match bytes {
        // DER: a sequence that opens with a version. A certificate's or a public key's opens with a sequence.
        [0x30, 0x82, _, _, 0x02, 0x01, 0 | 1 | 3, 0x02 | 0x04 | 0x30, ..]
        | [0x30, 0x81, _, 0x02, 0x01, 0 | 1, 0x02 | 0x04 | 0x30, ..]
        | [0x30, 0x20..=0x7f, 0x02, 0x01, 0 | 1, 0x04 | 0x30, ..]
        // Java's key stores.
        | [0xfe, 0xed, 0xfe, 0xed, ..]
        | [0xce, 0xce, 0xce, 0xce, ..] => true,
        _ => decode::decode("", bytes).source.text.lines().any(opens_private_key),
    }
}

fn opens_private_key(line: &str) -> bool {
    let line = line.trim();
    // In JSON, as a cloud's credentials have it, the key is one string.
    let armour = line.split_once("\"-----BEGIN ").filter(|(_, rest)| rest.contains("-----\\n"));
    let label = armour
        .map(|(_, rest)| rest)
        .or(line.strip_prefix("-----BEGIN "))
        .or(line.strip_prefix("---- BEGIN "));
    label.and_then(|label| label.split('-').next()).is_some_and(|label| label.contains("PRIVATE KEY"))
        || line.starts_with("PuTTY-User-Key-File-")
        || line.starts_with("AGE-SECRET-KEY-1")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_shows_a_file_of_secrets() {
        for name in
            [".env", ".env.production", ".ENV", "prod.env", ".env-local", ".envrc", "site.htpasswd", ".npmrc"]
        {
            assert!(Secret::named(name, false).is_some(), "{name}");
        }
        for name in ["env", "env.txt", ".environment", "app.env.js", "a.env.md", ".htaccess", ".gitkeep"] {
            assert_eq!(Secret::named(name, false), None, "{name}");
        }
    }

    #[test]
    fn a_private_key_is_told_from_a_public_one() {
        let private: [&[u8]; 5] = [
            b"-----BEGIN CERTIFICATE-----\nAA\n-----END CERTIFICATE-----\r\n-----BEGIN EC PRIVATE KEY-----\r\n",
            b"-----BEGIN PGP PRIVATE KEY BLOCK-----\n",
            br#"{"private_key": "-----BEGIN PRIVATE KEY-----\nAA"}"#,
            b"PuTTY-User-Key-File-3: ssh-ed25519\n",
            b"\x30\x82\x04\xbd\x02\x01\x00\x30\x0d",
        ];
        let public: [&[u8]; 4] = [
            b"-----BEGIN PUBLIC KEY-----\n",
            b"A key starts with -----BEGIN PRIVATE KEY-----.",
            b"\x30\x82\x03\x20\x30\x82\x02\x08",
            b"PK\x03\x04 a Keynote file",
        ];
        assert_eq!((private.map(holds_private_key), public.map(holds_private_key)), ([true; 5], [false; 4]));
    }
}
