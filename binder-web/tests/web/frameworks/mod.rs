//! One suite, run against a server of each framework on loopback.

/// Makes each of these functions, which take a `&Server`, a test for every framework.
macro_rules! on_each_framework {
    ($($test:ident),* $(,)?) => {
        on_each_framework!(@ "actix", actix, actix_server: $($test)*);
        on_each_framework!(@ "axum", axum, axum_server: $($test)*);
    };
    (@ $feature:literal, $module:ident, $server:ident: $($test:ident)*) => {
        #[cfg(feature = $feature)]
        mod $module {
            use crate::frameworks::{$server, client::Server};

            $(#[test]
            fn $test() {
                super::$test(&Server::start($server::serve));
            })*
        }
    };
}

#[macro_use]
mod awaited;
#[macro_use]
mod drop_in_app;
#[macro_use]
mod live_app;

#[cfg(feature = "actix")]
mod actix_server;
mod app;
#[cfg(feature = "axum")]
mod axum_server;
mod client;

mod drop_in;
mod ignored;
mod live;
mod locales;
mod patch;
mod problems;
mod setup;
mod sources;
mod streams;
