# The far end of tekwrap remote-setup. tekwrap sends these functions, and then calls them.
export LC_ALL=C
folder=$HOME/.local/share/tekwrap
marker='# added by tekwrap remote-setup'
script='$HOME/.local/share/tekwrap/env'
zsh_profile=${ZDOTDIR:-$HOME}/.zprofile
fish_profile=${XDG_CONFIG_HOME:-$HOME/.config}/fish/conf.d/tekwrap.fish

case ${SHELL##*/} in
fish)
    profile=$fish_profile
    line="if status is-login; and test -r \"$script\"; sh \"$script\" fish | source; end" ;;
*csh)
    profile=$HOME/.login
    line="if (-r \"$script\") eval \`sh \"$script\" csh\`" ;;
*)
    profile=$HOME/.profile
    line="if [ -r \"$script\" ]; then eval \"\$(sh \"$script\" sh)\"; fi" ;;
esac
case ${SHELL##*/} in
zsh) profile=$zsh_profile ;;
bash) for name in .bash_login .bash_profile; do [ -e "$HOME/$name" ] && profile=$HOME/$name; done ;;
esac

report() { printf '\ntekwrap-setup %s\n' "$*"; }
fail() { report "error $*"; exit 1; }
is_marked() { grep -F -q "$marker" "$1" 2>/dev/null; }
each_marked_profile() {
    for file in "$HOME/.profile" "$HOME/.bash_login" "$HOME/.bash_profile" "$HOME/.login" \
        "$zsh_profile" "$fish_profile"; do
        if is_marked "$file"; then "$@" "$file"; fi
    done
}

survey() {
    report "system $(uname -sm)"
    report "folder $folder"
    if [ -e "$folder/env" ]; then report "installed yes"; fi
    report "profile $profile"
    report "line $line"
    each_marked_profile report marked
    report ready
}

check_profile() {
    if [ -e "$profile" ] && ! is_marked "$profile"; then
        [ -f "$profile" ] && [ -w "$profile" ] || fail "cannot write $profile"
        case $(tail -n 1 "$profile") in
        *\\) fail "$profile ends in a backslash, which would join a new line to its last" ;;
        esac
    fi
    mkdir -p "$folder/bin" "${profile%/*}" || fail "cannot make $folder"
}

# Standard input becomes a file in the folder, whole or not at all.
put() {
    cat >"$folder/$1.new" && chmod 755 "$folder/$1.new" && mv "$folder/$1.new" "$folder/$1" ||
        { rm -f "$folder/$1.new"; fail "cannot write $folder/$1"; }
}

# The arguments are its size, and the names that it is a launcher for.
receive_program() {
    size=$1 new=$folder/bin/tekwrap.new
    shift
    report ready
    if cat >"$new" && [ "$(wc -c <"$new")" -eq "$size" ] && chmod 755 "$new" &&
        "$new" --version >/dev/null 2>&1 && mv "$new" "$folder/bin/tekwrap"; then
        report "program yes"
        rm -rf "$folder/plots/bin"
        mkdir -p "$folder/plots/bin"
        for name; do
            if command -v "$name" >/dev/null; then ln -s ../../bin/tekwrap "$folder/plots/bin/$name"; fi
        done
    fi
    rm -f "$new"
}

# The marker remembers what else was added, so that undoing it leaves the very same bytes.
mark_profile() {
    if is_marked "$profile"; then return; fi
    if [ ! -e "$profile" ]; then
        printf '%s\n' "$line $marker, with this file"
    elif [ "$(tail -c 1 "$profile")" ]; then
        printf '\n%s\n' "$line $marker, with the newline before it"
    else
        printf '%s\n' "$line $marker"
    fi >"$folder/addition" && cat "$folder/addition" >>"$profile" || fail "cannot write $profile"
    rm -f "$folder/addition"
}

# It is written in place, so that a link stays one, and a copy is kept until that has worked.
unmark_profile() {
    rest=$1.without-tekwrap.$$
    (umask 077 && sed "/$marker/d" "$1" >"$rest") || { rm -f "$rest"; fail "cannot write beside $1"; }
    case $(tail -n 1 "$1") in
    *"$marker, with the newline before it") printf %s "$(cat "$rest")" >"$1" ;;
    *"$marker, with this file") if [ -s "$rest" ] || [ -h "$1" ]; then cat "$rest" >"$1"; else rm "$1"; fi ;;
    *) cat "$rest" >"$1" ;;
    esac || fail "cannot write $1; what it should hold is in $rest"
    rm "$rest"
}

undo() {
    each_marked_profile unmark_profile
    rm -rf "$folder/plots/bin"
    rm -f "$folder/env" "$folder/bin/tekwrap" "$folder/bin/tekwrap-filter"
    rmdir "$folder/plots" "$folder/bin" "$folder" 2>/dev/null
}
