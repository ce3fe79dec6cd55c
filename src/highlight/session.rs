//! A shell's session: prompts, commands and their output. The bundled grammar leaves the commands plain.

use super::classes::Class;
use super::spans::{self, Spans};

pub(super) const GRAMMAR: &str = "shellsession";
/// The grammar of the commands.
pub(super) const SHELL: &str = "shellscript";

/// `None` if the `shell` reached its work limit.
pub(super) fn highlight(session: &str, shell: impl Fn(&str) -> Option<String>) -> Option<String> {
    let (mut html, mut goes_on) = (String::new(), false);
    for (line, line_end) in spans::lines(session) {
        let prompt = if goes_on { Some(0) } else { prompt_length(line) };
        let (start, command) = line.split_at(prompt.unwrap_or(line.len()));
        let mut spans = Spans::for_code(start);
        spans.push(if prompt.is_some() { Class::Comment } else { Class::Plain }, start);
        spans.end_line("");
        html.extend([&spans.finish(), &shell(command)?, line_end]);
        goes_on = command.ends_with('\\');
    }
    Some(html)
}

/// As in `$ `, `(venv) $ `, `ann@host:~$ ` or `[ann@host src]# `.
fn prompt_length(line: &str) -> Option<usize> {
    let (at, sign) =
        ["$ ", "# ", "% ", "❯ ", "> "].into_iter().filter_map(|sign| Some((line.find(sign)?, sign))).min()?;
    let start = line[..at].trim_end();
    let start =
        start.strip_prefix('(').and_then(|rest| rest.split_once(')')).map_or(start, |(_, rest)| rest.trim());
    let names_a_place = start.contains(['@', '~']) && (!start.contains(' ') || start.starts_with('['));
    (at == 0 || (start.is_empty() && line.starts_with('(')) || names_a_place).then_some(at + sign.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_prompt_is_told_from_output() {
        let commands = ["$ ls", "(venv) $ ls", "ann@host:~$ ls", "[ann@host src]# ls", "❯ ls"];
        assert_eq!(commands.map(|line| prompt_length(line).map(|length| &line[length..])), [Some("ls"); 5]);
        assert_eq!(
            ["100% done", "a -> b", "  --> src/a.rs", "It costs 3 $ now"].map(prompt_length),
            [None; 4]
        );
    }
}
