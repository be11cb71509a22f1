# What the scripts in this folder and in packaging/ share. They run from the top of the checkout.

as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs those of these Debian packages that are missing.
install_packages() {
    local missing=() package status
    for package in "$@"; do
        status=$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null) || true
        [[ $status == installed ]] || missing+=("$package")
    done
    if ((${#missing[@]})); then
        as_root apt-get update
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install --yes --no-install-recommends "${missing[@]}"
    fi
}

# cargo_for TARGET SUBCOMMAND [ARGUMENT...]
# Where rustup cannot add the target, Debian's Rust builds the standard library for it.
cargo_for() {
    local target=$1 subcommand=$2
    shift 2
    if rustup target add "$target" >/dev/null 2>&1; then
        cargo "$subcommand" --target "$target" "$@"
    else
        install_packages rustc-web cargo-web rust-web-src >&2
        PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=target/cross \
            /usr/bin/cargo "$subcommand" -Zbuild-std --target "$target" "$@"
    fi
}
