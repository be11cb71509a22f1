# Prints the commands that make plotting programs draw in tekwrap, if that is the terminal.
# The argument is their syntax: sh, csh or fish. tekwrap remote-setup --undo removes this file.
[ -t 0 ] || exit 0
syntax=$1 folder=${0%/*} ours=${TEKWRAP_SET-}

assign() {
    case $syntax in
    csh) echo "setenv $1 $2;" ;;
    fish) echo "set -gx $1 $2;" ;;
    *) echo "export $1=$2;" ;;
    esac
}
is_ours() { eval "value=\${$1-}"; case ";$ours" in *";$1=$value;"*) ;; *) return 1 ;; esac; }
# A variable that the user has set is left alone.
offer() {
    if eval "[ -z \"\${$1+set}\" ]" || is_ours "$1"; then
        assign "$1" "'$2'"
        offers="$offers$1=$2;"
    fi
}
withdraw() {
    is_ours "$1" || return 0
    case $syntax in csh) echo "unsetenv $1;" ;; fish) echo "set -e $1;" ;; *) echo "unset $1;" ;; esac
}
# Every terminal answers the second question. Asking would swallow what has been typed ahead.
terminal_name() {
    settings=$(stty -g) && stty -icanon -echo min 0 time 10 || return
    trap 'stty "$settings"' EXIT
    trap 'exit 1' HUP INT TERM
    bash -c 'read -t 0' 2>/dev/null && return
    printf '\033[>0q\033[c' >/dev/tty
    while more=$(dd bs=256 count=1 2>/dev/null) && [ "$more" ]; do
        answer=$answer$more
        case $answer in *'[?'*c*) break ;; esac
    done
    printf %s "$answer"
}

offers= answer=
if [ "${TMUX-}${STY-}" ]; then
    # A multiplexer prints Tek as garbage. The launchers start a tekwrap in the pane instead.
    if is_ours GNUTERM; then offer GNUTERM dumb; fi
    withdraw PGPLOT_DEV
    withdraw PLPLOT_DEV
else
    abilities=$(printf %s "${LC_TEKWRAP-}" | tr -cd 'a-z0-9 ')
    if [ -z "$abilities" ]; then
        case ${TERM-} in xterm*) ;; *) exit 0 ;; esac
        case $(terminal_name) in *'>|tekwrap('*) abilities='pixels 4105 images' ;; *) exit 0 ;; esac
    fi
    case $abilities in
    off) exit 0 ;;
    pixels*)
        terminal='sixelgd truecolor'
        case $(GNUTERM=unknown gnuplot --version 2>/dev/null) in 'gnuplot '[6-9].*) terminal="$terminal scroll" ;; esac ;;
    vectors*4105*) terminal=tek410x ;;
    vectors*4010*) terminal=tek40xx ;;
    *) terminal=dumb ;;
    esac
    offer GNUTERM "$terminal"
    offer TEKWRAP_PLOTS "$abilities"
    case $abilities in *4010* | *4105*) offer PGPLOT_DEV /xterm; offer PLPLOT_DEV xterm ;; esac
    offers="${offers}TERM=$(printf %s "$TERM" | tr -cd 'a-z0-9-');"
fi
assign TEKWRAP_SET "'$offers'"
case :$PATH: in
*":$folder/plots/bin:"*) ;;
*)
    own='"$HOME/.local/share/tekwrap'
    case $syntax in
    fish) assign PATH "$own/plots/bin\" \$PATH $own/bin\"" ;;
    *) assign PATH "$own/plots/bin:\"\"\${PATH}\":$own/bin\"" ;;
    esac ;;
esac
