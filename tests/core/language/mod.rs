//! The modelling language, from text to answer.

mod answers;
mod arrays;
mod data;
mod first_attempts;
mod helpers;
mod manual;
mod mistakes;
mod statements;
mod structure;
mod values;
