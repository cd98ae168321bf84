//! Makes the C header, but only for `make header` and the tests, which turn the feature on. Others use the
//! one in `include`, and so do not build the generator.

#[cfg(feature = "header")]
mod header;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "header")]
    header::generate().expect("the header can be saved");
}
