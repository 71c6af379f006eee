//! Nothing is in scope.

#![no_implicit_prelude]

every_feature!(Order, title: ::std::string::String);
serde_forms!(Event, body: ::std::string::String);
