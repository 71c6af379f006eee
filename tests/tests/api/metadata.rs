//! What `Bindable::SHAPE` tells about a type.

use std::collections::{BTreeMap, HashSet};

use binder_core::{Bindable, Field, Kind, ScalarKind, Shape, Source};

use crate::model::{Address, Order, Payment};

/// Someone who can sign in.
///
/// Second paragraph.
#[derive(Bindable)]
#[bind(rename_all = "camelCase")]
struct User {
    /// Shown to others.
    #[bind(alias = "nick", label = "Name")]
    display_name: String,
    #[bind(secret, default, from = "body")]
    r#pin: u16,
    #[bind(required)]
    agreed: bool,
    #[bind(read_only)]
    id: u64,
    #[bind(skip)]
    _cache: (),
    #[bind(flatten)]
    home: Address,
    friends: BTreeMap<u64, Option<Box<Self>>>,
}

const NAME_AT_COMPILE_TIME: &str = User::SHAPE.name();

fn names_where(test: fn(&Field) -> bool) -> Vec<&'static str> {
    User::SHAPE.fields().iter().filter(|field| test(field)).map(Field::name).collect()
}

#[test]
fn a_type_has_its_name_and_doc_comment() {
    assert_eq!(NAME_AT_COMPILE_TIME, "User");
    assert_eq!(User::SHAPE.type_name(), std::any::type_name::<User>());
    assert_eq!(User::SHAPE.doc(), "Someone who can sign in.\n\nSecond paragraph.");
    assert!(User::SHAPE.is::<User>() && !User::SHAPE.is::<Order>());
}

#[test]
fn a_field_has_its_names_and_texts() {
    let [name, pin, ..] = User::SHAPE.fields() else { panic!("too few fields") };
    assert_eq!((name.name(), name.rust_name()), ("displayName", "display_name"));
    assert_eq!((name.aliases(), name.label()), (&["nick"][..], Some("Name")));
    assert_eq!((name.doc(), name.source()), ("Shown to others.", None));
    assert_eq!((pin.rust_name(), pin.doc(), pin.source()), ("pin", "", Some(Source::Body)));
    assert!(pin.shape().is::<u16>());
}

#[test]
fn a_field_has_its_switches() {
    assert_eq!(names_where(|_| true), ["displayName", "pin", "agreed", "id", "home", "friends"]);
    assert_eq!(names_where(Field::is_required), ["displayName", "agreed", "home"]);
    assert_eq!(names_where(Field::has_default), ["pin", "id"]);
    assert_eq!(names_where(|field| !field.is_writable()), ["id"]);
    assert_eq!(names_where(Field::is_secret), ["pin"]);
    assert_eq!(names_where(Field::is_flattened), ["home"]);
}

#[test]
fn kinds_elements_and_keys() {
    for (shape, kind, element) in [
        (u8::SHAPE, Kind::Scalar(ScalarKind::Integer), None),
        (Box::<String>::SHAPE, Kind::Scalar(ScalarKind::Text), None),
        (jiff::civil::Date::SHAPE, Kind::Scalar(ScalarKind::Date), None),
        (Option::<f32>::SHAPE, Kind::Option, Some("f32")),
        (Vec::<User>::SHAPE, Kind::List, Some("User")),
        (<[char; 3]>::SHAPE, Kind::Array(3), Some("char")),
        (HashSet::<bool>::SHAPE, Kind::Set, Some("bool")),
        (BTreeMap::<u8, Vec<u8>>::SHAPE, Kind::Map, Some("Vec")),
        (<(u8, u8)>::SHAPE, Kind::Tuple, None),
        (User::SHAPE, Kind::Struct, None),
        (Payment::SHAPE, Kind::TaggedEnum, None),
    ] {
        assert_eq!((shape.kind(), shape.element().map(Shape::name)), (kind, element));
        assert_eq!(shape.key().map(Shape::name), (kind == Kind::Map).then_some("u8"));
    }
}

#[test]
fn variants_have_their_own_fields() {
    let variants = Payment::SHAPE.variants().iter();
    let found: Vec<_> = variants.map(|v| (v.name(), v.rust_name(), v.fields().len())).collect();
    assert_eq!(found, [("cash", "Cash", 0), ("card", "Card", 2), ("bank", "Bank", 1)]);
    assert_eq!((Payment::SHAPE.tag(), User::SHAPE.tag()), (Some("type"), None));
}

#[test]
fn a_recursive_type_can_be_walked() {
    let (mut seen, mut waiting) = (HashSet::new(), vec![User::SHAPE]);
    let mut structs = HashSet::new();
    while let Some(shape) = waiting.pop() {
        if seen.insert(shape.type_id()) {
            waiting.extend(shape.fields().iter().map(Field::shape).chain(shape.element()));
            structs.extend((shape.kind() == Kind::Struct).then_some(shape.name()));
        }
    }
    assert_eq!(structs, ["User", "Address"].into());
}
