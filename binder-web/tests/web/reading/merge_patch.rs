//! Each kind of change that RFC 7396 describes, as far as a typed target can hold it.

use std::collections::BTreeMap;
use std::fmt::Debug;

use binder_core::{Bindable, Binder};
use binder_web::read_bytes;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{assert_refused, errors, listed};

const PATCH: &str = "application/merge-patch+json";

type Map<T> = BTreeMap<String, T>;

/// Serde reads the value before and after, so that only the patch goes through the binder.
#[track_caller]
fn patches<T: Bindable + DeserializeOwned + Debug + PartialEq>([before, patch, after]: [&str; 3]) {
    let mut target: T = serde_json::from_str(before).unwrap();
    let result = Binder::new().bind(&mut target, read_bytes(PATCH, patch.as_bytes()).unwrap());
    assert_eq!(listed(&result), [""; 0], "{patch}");
    assert_eq!(target, serde_json::from_str(after).unwrap(), "{patch}");
}

#[test]
fn a_member_is_replaced_added_or_removed() {
    patches::<Map<u8>>([r#"{"tea": 1}"#, r#"{"tea": 2}"#, r#"{"tea": 2}"#]);
    patches::<Map<u8>>([r#"{"tea": 1}"#, r#"{"jam": 2}"#, r#"{"tea": 1, "jam": 2}"#]);
    patches::<Map<u8>>([r#"{"tea": 1}"#, r#"{"tea": null}"#, "{}"]);
    patches::<Map<u8>>([r#"{"tea": 1, "jam": 2}"#, r#"{"tea": null}"#, r#"{"jam": 2}"#]);
}

#[test]
fn a_stored_null_stays() {
    let after = r#"{"tea": null, "jam": 2}"#;
    patches::<Map<Option<u8>>>([r#"{"tea": null}"#, r#"{"jam": 2}"#, after]);
}

#[test]
fn removing_what_is_absent_still_makes_the_objects_around_it() {
    let patch = r#"{"shelf": {"tea": 2, "jam": null}}"#;
    patches::<Map<Map<u8>>>([r#"{"shelf": {"tea": 1}}"#, patch, r#"{"shelf": {"tea": 2}}"#]);
    let patch = r#"{"shop": {"shelf": {"jam": null}}}"#;
    patches::<Map<Map<Map<u8>>>>(["{}", patch, r#"{"shop": {"shelf": {}}}"#]);
}

#[test]
fn an_array_is_replaced_whole() {
    patches::<Vec<u8>>(["[1, 2, 3]", "[4, 5]", "[4, 5]"]);
    let rows = r#"{"rows": [{"jam": 2}]}"#;
    patches::<Map<Vec<Map<u8>>>>([r#"{"rows": [{"tea": 1}]}"#, rows, rows]);
}

#[test]
fn a_struct_merges_as_an_object_does() {
    #[derive(Bindable, Debug, Deserialize, PartialEq)]
    struct Shop {
        name: Option<String>,
        phone: Option<String>,
        branch: Option<Box<Self>>,
    }

    patches::<Shop>([
        r#"{"name": "Mill", "branch": {"name": "Quay", "phone": "1"}}"#,
        r#"{"phone": "2", "branch": {"phone": null}}"#,
        r#"{"name": "Mill", "phone": "2", "branch": {"name": "Quay"}}"#,
    ]);
    let patch = r#"{"branch": {"branch": {"name": null}}}"#;
    patches::<Shop>(["{}", patch, r#"{"branch": {"branch": {}}}"#]);
}

#[test]
fn a_patch_cannot_change_the_type_of_the_target() {
    assert_refused(PATCH, "null", 400, "expected a map");
    assert_refused(PATCH, r#""tea""#, 400, "expected a map");
    assert_eq!(errors::<Map<u8>>(PATCH, "[1]"), [": typeMismatch"]);
}
