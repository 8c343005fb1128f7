//! Every end-to-end test and forgery, in one program.

mod audit;
mod forgeries;
mod julia;
mod julia_tools;
mod mandelbrot;
mod point;
mod preview;
mod render;
mod report;
mod tiles;
