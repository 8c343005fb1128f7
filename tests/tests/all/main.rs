//! Every end-to-end test and forgery, in one program.

#[cfg(unix)]
mod advice;
mod area;
mod audit;
mod audit_basins;
mod audit_readings;
mod basins;
mod boundary;
mod checker;
mod component;
mod cover;
mod damage;
mod directories;
mod disconnected;
mod distance;
mod docs;
mod dropped;
mod escape_time;
mod export;
mod files;
mod forgeries;
mod formulas;
mod glitches;
mod growth;
mod guesses;
mod hints;
mod journals;
mod julia;
mod julia_tools;
mod layers;
mod library;
mod limits;
mod lists;
mod long_runs;
mod made_by;
#[cfg(unix)]
mod makers;
mod mandelbrot;
mod manuals;
#[cfg(target_os = "linux")]
mod memory;
mod mutation;
mod parabolic;
mod point;
mod preview;
#[cfg(target_os = "linux")]
mod progress;
mod render;
mod renderer;
mod report;
mod sampled;
mod sampled_lower;
mod samples;
#[cfg(unix)]
mod slurm;
mod statements;
mod statistics;
mod table_files;
mod tables;
mod tiles;
mod together;
mod trusted_base;
mod vectors;
