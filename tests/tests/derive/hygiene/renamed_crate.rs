//! The runtime is reached through another crate's re-export.

mod framework {
    pub(super) use binder_core as binding;
}

use framework::binding::{self, Binder, path};

#[derive(binding::Bindable)]
#[bind(crate = framework::binding)]
struct Bare {
    quoted: Quoted,
}

#[derive(binding::Bindable)]
#[bind(crate = "self::framework::binding")]
struct Quoted {
    count: u8,
}

#[test]
fn binds() {
    let bound = Binder::<Bare>::new().construct([(path!(Bare, quoted.count), 3)]);
    assert_eq!(bound.into_result().unwrap().quoted.count, 3);
}
