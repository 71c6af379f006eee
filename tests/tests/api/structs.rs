//! The kinds of struct that the derive takes.

use std::collections::BTreeMap;
use std::marker::PhantomData;

use binder_core::Bindable;

use crate::support::{Editor, form, json, made, making};

#[test]
fn a_tuple_struct_goes_by_position() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Range(u8, #[bind(skip)] bool, #[bind(default = 9)] u8);

    #[derive(Bindable)]
    struct Filter {
        range: Range,
    }

    for input in
        [form("range[0]=1&range.1=2"), form("range=1&range=2"), json(r#"{"range": [1, 2]}"#)]
    {
        assert_eq!(made::<Filter>(input).range, Range(1, false, 2));
    }
    assert_eq!(made::<Filter>(form("range[0]=1")).range, Range(1, false, 9));
    assert_eq!(
        making::<Filter>(form("range[1]=x")),
        ["range[1]: typeMismatch", "range[0]: required"]
    );
}

#[test]
fn a_newtype_binds_as_its_content() {
    #[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Id(u32);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Ids(Vec<Id>);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Group {
        owner: Id,
        deputy: Option<Id>,
        members: Ids,
        ranks: BTreeMap<Id, u8>,
    }

    let group: Group = made(form("owner=1&deputy=&members=2&members=3&ranks[04]=5"));
    let members = Ids(vec![Id(2), Id(3)]);
    assert_eq!(group, Group { owner: Id(1), deputy: None, members, ranks: [(Id(4), 5)].into() });
    assert_eq!(making::<Group>(form("ranks[x]=1")), ["ranks[x]: typeMismatch", "owner: required"]);
    Editor::new(group).binds(form("members[3]=9"), |g| g.members.0.extend([Id(0), Id(9)]));
}

#[test]
fn structs_with_no_fields() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Unit;

    #[derive(Bindable, Debug, PartialEq)]
    struct Braces {
        unit: Unit,
    }

    assert_eq!(made::<Braces>(form("a=1")), Braces { unit: Unit });
}

#[test]
fn generics_are_bounded_only_where_they_are_bound() {
    struct NotBindable;

    trait Entity {
        type Id;
    }

    impl Entity for NotBindable {
        type Id = u8;
    }

    #[derive(Bindable)]
    struct Page<T, E: Entity, Marker, const N: usize = 2>
    where
        T: Clone,
    {
        rows: Vec<T>,
        after: Option<E::Id>,
        size: [u8; N],
        #[bind(skip)]
        _marker: PhantomData<Marker>,
    }

    let page: Page<char, NotBindable, NotBindable> = made(form("rows=a&after=1&size=2&size=3"));
    assert_eq!((page.rows, page.after, page.size), (vec!['a'], Some(1), [2, 3]));
}

#[test]
fn recursive_types() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Tree<T> {
        value: T,
        children: Vec<Self>,
    }

    let tree: Tree<u8> = made(form("value=1&children[0].value=2&children[0].children[0].value=3"));
    assert_eq!(tree.children[0].children, [Tree { value: 3, children: vec![] }]);
    let faults = making::<Tree<u8>>(form("value=1&children[4].children[2].value=3"));
    assert_eq!(faults, ["children[4].value: required"]);
}

#[test]
fn mutually_recursive_types() {
    #[derive(Bindable)]
    struct Team {
        members: BTreeMap<String, Person>,
    }

    #[derive(Bindable)]
    struct Person {
        age: u8,
        leads: Option<Box<Team>>,
    }

    let team: Team = made(form("members.ada.age=36&members.ada.leads.members.bo.age=7"));
    assert_eq!(team.members["ada"].leads.as_ref().unwrap().members["bo"].age, 7);
}

#[test]
fn raw_identifiers_private_fields_and_type_aliases() {
    mod sealed {
        type Maybe = Option<u8>;

        #[derive(binder_core::Bindable)]
        pub(super) struct Token {
            r#type: String,
            größe: Maybe,
            absent: Maybe,
        }

        impl Token {
            pub(super) fn parts(&self) -> (&str, Maybe, Maybe) {
                (&self.r#type, self.größe, self.absent)
            }
        }
    }

    assert_eq!(made::<sealed::Token>(form("type=a&größe=1")).parts(), ("a", Some(1), None));
}
