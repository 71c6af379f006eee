//! Nothing is in scope.

#![no_implicit_prelude]

every_feature!(Order, title: ::std::string::String);
