//! `[]` beside indexes, checkboxes and arrays.

use binder_core::Bindable;

use crate::model::order;
use crate::support::{Editor, form, json, made, texts};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Holder<T> {
    v: T,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Row {
    #[bind(read_only)]
    id: u8,
    name: String,
    #[bind(secret, default)]
    pw: String,
    done: bool,
}

fn row(id: u8, name: &str, pw: &str) -> Row {
    Row { id, name: name.into(), pw: pw.into(), done: false }
}

#[test]
fn beside_indexes_it_adds_to_the_list() {
    for body in ["v[0]=x&v[1]=y&v[]=z", "v[]=z&v[1]=y&v[0]=x"] {
        assert_eq!(made::<Holder<Vec<String>>>(form(body)).v, ["x", "y", "z"]);
    }
    order().binds(form("tags[0]=x&tags[]=z"), |o| o.tags = texts(&["x", "b", "z"]));

    let rows = Editor::new(Holder { v: vec![row(1, "old", "p"), row(2, "b", "q")] });
    rows.binds(form("v[0].name=a&v[0].pw=&v[][name]=c&v[][pw]=n"), |rows| {
        rows.v = vec![row(1, "a", "p"), row(2, "b", "q"), row(0, "c", "n")];
    });
}

#[test]
fn a_hidden_twin_starts_no_row() {
    let rows = |body| {
        made::<Holder<Vec<Row>>>(form(body)).v.iter().map(|row| row.done).collect::<Vec<_>>()
    };
    assert_eq!(rows("v[][name]=a&v[][done]=0&v[][done]=1&v[][name]=b"), [true, false]);
    assert_eq!(rows("v[][done]=0&v[][name]=a&v[][done]=0&v[][done]=1&v[][name]=b"), [false, true]);
    assert_eq!(
        rows("v[][name]=a&v[][done]=true&v[][done]=false&v[][name]=b&v[][done]=false"),
        [true, false]
    );
}

#[test]
fn an_array_under_such_a_name_is_the_list() {
    order().binds(json(r#"{"tags[]": ["x", "y"]}"#), |o| o.tags = texts(&["x", "y"]));
    assert_eq!(made::<Holder<Vec<Row>>>(json(r#"{"v[]": [{"name": "a"}]}"#)).v, [row(0, "a", "")]);
    assert_eq!(made::<Holder<Vec<Vec<u8>>>>(json(r#"{"v[]": [1, 2]}"#)).v, [[1, 2]]);
}
