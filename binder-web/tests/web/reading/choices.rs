//! Lists of choices that differ from request to request.

use binder_core::{Bindable, Choices, Hints, Values};
use binder_web::{Input, Setup};
use futures_util::{FutureExt, stream};
use http::Request;

#[derive(Bindable, Debug)]
struct Visit {
    #[bind(choices, from = "path")]
    vet: u8,
}

fn with_vets(hints: Hints) -> Hints {
    hints.with_choices("vet", Choices::<u8>::from_pairs([(4, "Ortega")]).unwrap())
}

fn input(vet: &str, extension: Hints) -> Input {
    let binders = Setup::new().binder::<Visit>(|visit| visit).build().unwrap();
    let request = Request::get("/").extension(extension).body(stream::iter([Ok("")]));
    let (head, body) = request.unwrap().into_parts();
    Input::read(&binders, head, Values::from([("vet", vet)]), body).now_or_never().unwrap().unwrap()
}

fn outcome(input: &Input) -> Result<u8, u16> {
    input.valid::<Visit>().map(|visit| visit.vet).map_err(|problem| problem.status().as_u16())
}

#[test]
fn a_middleware_or_a_handler_gives_the_list() {
    for (vet, expected) in [("4", Ok(4)), ("5", Err(422))] {
        assert_eq!(outcome(&input(vet, with_vets(Hints::new()))), expected);
        assert_eq!(outcome(&input(vet, Hints::new()).map_hints(with_vets)), expected);
    }
}

#[test]
fn a_missing_list_is_the_fault_of_the_server() {
    assert_eq!(outcome(&input("4", Hints::new())), Err(500));
}
