use binder_core::Bindable;

#[derive(Bindable)]
union Number {
    whole: u32,
    float: f32,
}

fn main() {}
