//! Generates the gRPC code, with no `protoc` to install.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=proto");
    let descriptors = protox::compile(["pellsweep/v1/coordinator.proto"], ["proto"])?;
    Ok(tonic_prost_build::compile_fds(descriptors)?)
}
