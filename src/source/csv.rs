//! Reads CSV as spreadsheets save it, into a list of maps keyed by the header row.

use std::sync::Arc;

use serde_json::{Map, Value};

use crate::diagnostic::{Code, Diagnostic, SourceText};

struct Row {
    line: usize,
    cells: Vec<String>,
}

impl Row {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

pub(crate) fn parse(source: &Arc<SourceText>) -> Result<Value, Diagnostic> {
    let mut rows = match source.text.strip_prefix("sep=").map(str::as_bytes) {
        // Excel's own way of naming the separator.
        Some([separator, b'\n', ..]) => read(&source.text, *separator).skip(1).collect(),
        _ => read(&source.text, likeliest_separator(&source.text)).collect::<Vec<_>>(),
    };
    // Rows of a single cell above a wider table are its title.
    let title_rows = rows.iter().position(|row| row.filled() > 1).unwrap_or(0);
    let is_title = |row: &Row| !row.cells[0].is_empty();
    let is_table =
        |rows: &[Row]| rows.iter().filter(|row| row.cells.len() > 1).count() * 2 > rows.len().max(2);
    if rows[..title_rows].iter().all(is_title) && title_rows <= 3 && is_table(&rows[title_rows..]) {
        rows.drain(..title_rows);
    }
    let Some((header, records)) = rows.split_first() else {
        return Ok(Value::Array(Vec::new()));
    };
    let fault = |row: &Row, message: String, hint: &str| {
        Diagnostic::error(Code::Data, message).at(source.at_line(row.line)).with_hint(hint)
    };
    let has_open_quote = source.text.matches('"').count() % 2 == 1;
    if let Some(row) =
        rows.last().filter(|row| has_open_quote && row.cells.last().is_some_and(|cell| cell.contains('\n')))
    {
        return Err(fault(
            row,
            "a quote in this row is never closed".into(),
            "close it; a quote inside a cell is written twice",
        ));
    }
    let mut seen = foldhash::HashSet::default();
    if let Some(name) = header.cells.iter().find(|name| !name.is_empty() && !seen.insert(*name)) {
        return Err(fault(header, format!("two columns are named `{name}`"), "rename one of them"));
    }
    let record = |row: &Row| {
        if row.cells.iter().skip(header.cells.len()).any(|cell| !cell.is_empty()) {
            let message =
                format!("this row has {} cells, but the header has {}", row.cells.len(), header.cells.len());
            return Err(fault(row, message, "put double quotes around a cell that holds the separator"));
        }
        let cells = row.cells.iter().map(String::as_str).chain(std::iter::repeat(""));
        let named =
            header.cells.iter().zip(cells).filter(|(name, cell)| !(name.is_empty() && cell.is_empty()));
        Ok(Value::Object(named.map(|(name, cell)| (name.clone(), cell.into())).collect::<Map<_, _>>()))
    };
    records.iter().map(record).collect()
}

/// The rows that are not empty.
fn read(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    // Reading valid UTF-8 from memory, with rows of any length, has no way to fail.
    let records = builder.from_reader(text.as_bytes()).into_records().flatten();
    let rows = records.map(|record| Row {
        line: record.position().map_or(1, |position| position.line() as usize),
        cells: record.iter().map(str::to_owned).collect(),
    });
    rows.filter(|row| row.filled() > 0)
}

/// The separator that splits the most of the first rows; among equals, the one with even rows.
fn likeliest_separator(text: &str) -> u8 {
    let score = |separator: &u8| {
        let widths: Vec<usize> = read(text, *separator).take(20).map(|row| row.cells.len()).collect();
        let split = widths.iter().filter(|&&width| width > 1).count();
        (split, widths.windows(2).filter(|pair| pair[0] == pair[1]).count())
    };
    [b'|', b'\t', b';', b','].into_iter().max_by_key(score).unwrap_or(b',')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spreadsheet_forms_give_the_same_rows() {
        let forms = [
            "name,price\nTea,\"1,5\"\n",
            "name;price\nTea;1,5\n;\n\n",
            "sep=;\nname;price\nTea;1,5",
            "Price list;\n;\nname;price;\nTea;1,5;\n",
            "Prices, 2025\n\nname\tprice\n Tea \t1,5\n",
        ];
        for text in forms {
            let rows = parse(&SourceText::new("a.csv", text)).unwrap();
            assert_eq!(rows, serde_json::json!([{"name": "Tea", "price": "1,5"}]), "{text}");
        }
    }

    #[test]
    fn a_cell_without_a_column_is_an_error() {
        let error = parse(&SourceText::new("a.csv", "a,b\n1,2\n1,2,3\n")).unwrap_err();
        assert_eq!(error.line(), Some(3));
        let line = |text| parse(&SourceText::new("a.csv", text)).unwrap_err().line();
        assert_eq!([line("name\nAda\nDoe, Jane\nBob\n"), line("a,b\n\"x,2\n3,4\n")], [Some(3), Some(2)]);
    }
}
