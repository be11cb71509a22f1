fn main() -> std::process::ExitCode {
    tekwrap::main()
}
