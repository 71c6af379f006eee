use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(set = Self::set_count)]
    count: u8,
}

impl Order {
    fn set_count(&mut self, count: u8) {
        self.count = count;
    }
}

fn main() {}
