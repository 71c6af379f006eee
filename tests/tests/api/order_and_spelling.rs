//! Names that arrive in their declared order and usual spelling are found by guessing, and others
//! by searching. Both ways must give the same outcome.

use std::collections::BTreeSet;

use binder_core::{Bindable, Binder, BindingResult, Source, Values};

use crate::support::Random;

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Sheet {
    a: u8,
    ab: bool,
    #[bind(read_only)]
    id: u8,
    #[bind(from = "path")]
    owner: u8,
    rows: Vec<Row>,
    #[bind(gaps = "close")]
    more: Vec<Row>,
    head: Option<Row>,
    #[bind(flatten)]
    foot: Foot,
    list: Vec<u8>,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Row {
    n: u8,
    on: bool,
    #[bind(read_only)]
    id: u8,
    cells: Vec<u8>,
    a_name_of_over_16_bytes: Option<u8>,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Foot {
    x: Option<u8>,
    y: Option<u8>,
}

/// Every path in declared order, with near misses among them.
fn paths() -> Vec<String> {
    let in_row = [
        "n",
        "on",
        "id",
        "cells.0",
        "cells.2",
        "a_name_oF_over_16_bytes",
        "a_name_of_over_16_bytes",
    ];
    let rows = ["rows.0", "rows.1", "rows.10", "more.1", "more.2", "head", "heat"];
    let rows = rows.iter().flat_map(|row| in_row.map(|field| format!("{row}.{field}")));
    let (before, after) = (["a", "ab", "abc", "id", "owner"], ["x", "y", "list.0", "list.3"]);
    before.map(String::from).into_iter().chain(rows).chain(after.map(String::from)).collect()
}

/// How the segments after the first are written.
type Spelling = fn(&str) -> String;

const USUAL: Spelling =
    |s| if s.parse::<u8>().is_ok() { format!("[{s}]") } else { format!(".{s}") };
const BRACKETS: Spelling = |s| format!("[{s}]");
const QUOTED: Spelling = |s| format!("['{s}']");

fn input(sent: &[(String, &str)], spelling: Spelling, source: Source) -> Values {
    let respell = |path: &str| {
        let mut segments = path.split('.');
        segments
            .next()
            .into_iter()
            .map(String::from)
            .chain(segments.map(spelling))
            .collect::<String>()
    };
    let values: Values = sent.iter().map(|(path, text)| (respell(path), *text)).collect();
    values.into_form().with_source(source)
}

/// A name that does not resolve is reported as it was spelled, so spelling is taken out.
fn summary(result: &BindingResult) -> BTreeSet<String> {
    let errors =
        result.field_errors().map(|e| format!("{} {} {:?}", e.field(), e.code(), e.rejected()));
    let paths = (result.suppressed().map(|path| format!("{path} suppressed")))
        .chain(result.changed().map(|path| format!("{path} changed")));
    errors.chain(paths).map(|line| line.replace(['.', '[', ']', '\''], "")).collect()
}

#[test]
fn neither_order_nor_spelling_changes_the_outcome() {
    let builder = Binder::<Sheet>::builder;
    let binders = [
        builder(),
        builder().ignore_unknown(false).require(["rows[*].n"]),
        builder().deny(["rows[*].on", "head.on", "x"]).auto_grow(false),
        builder().max_depth(3).grow_limit(2),
    ]
    .map(|builder| builder.build().unwrap());
    let rows = vec![Row { n: 5, on: true, ..Row::default() }; 2];
    let stored = Sheet { ab: true, rows: rows.clone(), more: rows, ..Sheet::default() };

    let (mut random, paths) = (Random::new(), paths());
    for _ in 0..400 {
        let mut sent = Vec::new();
        let sparseness = 1 + random.below(6);
        for path in &paths {
            if random.below(sparseness) == 0 {
                let prefix = random.pick(&["", "", "", "", "", "", "_", "!"]);
                sent.push((
                    format!("{prefix}{path}"),
                    *random.pick(&["1", "1", "1", "0", "", "x"]),
                ));
            }
        }
        let binder = random.pick(&binders);
        let source = *random.pick(&[Source::Body, Source::Body, Source::Path, Source::Header]);
        let outcome = |input: Values| {
            let mut sheet = stored.clone();
            let result = binder.bind(&mut sheet, &input);
            let (made, making) = binder.construct(input).into_parts();
            (sheet, summary(&result), made, summary(&making))
        };

        let in_order = [USUAL, BRACKETS].map(|spelling| outcome(input(&sent, spelling, source)));
        for last in 1..sent.len() {
            sent.swap(last, random.below(last + 1));
        }
        let searched = outcome(input(&sent, QUOTED, source));
        for guessed in in_order.into_iter().chain([outcome(input(&sent, USUAL, source))]) {
            assert_eq!(guessed, searched, "{sent:?}");
        }
    }
}
