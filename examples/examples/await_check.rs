//! A check that must await a database adds its error to the result of binding, so the user sees
//! it together with every other fault.

use binder_core::{BindError, Bindable, Binder, Rejection, Values};

#[derive(Bindable, Debug)]
struct SignUp {
    #[check(length(min = 3, max = 32), alphanumeric)]
    username: String,
    #[check(email)]
    email: String,
    #[check(range(min = 18))]
    age: u8,
}

/// Stands in for a connection pool.
struct Users(Vec<&'static str>);

impl Users {
    async fn exists(&self, username: &str) -> bool {
        self.0.contains(&username)
    }
}

async fn sign_up(binder: &Binder<SignUp>, users: &Users, body: &[u8]) -> Result<SignUp, BindError> {
    let mut bound = binder.construct(Values::from_urlencoded(body));

    // `field_value` has the text even when a fault in another field kept the value from being made.
    if bound.result().field_error("username").is_none()
        && let Some(username) = bound.field_value("username")
        && users.exists(&username).await
    {
        let taken = Rejection::new("taken").message("{label} {rejected} is already taken");
        bound.result_mut().reject_value("username", taken);
    }
    bound.into_result()
}

/// What the user is told about each of two submissions.
async fn replies() -> Vec<String> {
    let (binder, users) = (Binder::new(), Users(vec!["ada"]));
    let mut replies = Vec::new();
    for body in ["username=ada&email=no&age=x", "username=grace&email=g%40example.com&age=37"] {
        match sign_up(&binder, &users, body.as_bytes()).await {
            Ok(user) => replies.push(format!("Welcome, {}", user.username)),
            Err(error) => {
                replies.extend(error.result().field_errors().map(|fault| fault.message()));
            }
        }
    }
    replies
}

fn main() {
    for reply in pollster::block_on(replies()) {
        println!("{reply}");
    }
}

#[test]
fn the_database_error_joins_the_others() {
    let expected = [
        "Age must be a whole number",
        "Email must be a valid email address",
        "Username ada is already taken",
        "Welcome, grace",
    ];
    assert_eq!(pollster::block_on(replies()), expected);
}
