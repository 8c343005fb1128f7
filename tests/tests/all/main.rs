//! Every end-to-end test and forgery, in one program.

mod preview;
