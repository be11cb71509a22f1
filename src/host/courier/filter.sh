#!/bin/sh
# Shows a plot through tmux or screen, in the tekwrap outside: plot-program | sh THIS-FILE
case ${TMUX-}${STY-}:${TERM-} in :tmux* | :screen* | ?*:*) ;; *) exec cat ;; esac
case ${TMUX:-/} in /*) ;; *) TMUX=$PWD/$TMUX ;; esac
umask 077
spool=${XDG_CACHE_HOME:-$HOME/.cache}/tekwrap/spool
mkdir -p "$spool" && cd "$spool" && chmod 700 . || exit
trap 'rm -f in$$' EXIT
trap 'exit 130' HUP INT TERM
cat >in$$ <<'END' && mv in$$ send
@SEND@END
head -c 6000001 >in$$
[ "$(wc -c <in$$)" -le 6000000 ] || { echo "$0: the plot exceeds 6 MB" >&2; exit 1; }
# Without ESC or GS it is only text.
[ "$(LC_ALL=C tr -cd '\033\035' <in$$ | wc -c)" -gt 0 ] || { cat in$$; exit; }
set -- $(stty size 2>/dev/null </dev/tty) 24 80
rows=$(($1 * 3 / 4 < 32 ? $1 * 3 / 4 : 32))
rows=$((rows * 8 / 3 > $2 ? $2 * 3 / 8 : rows))
rows=$((rows > 0 ? rows : 1)) cols=$((rows * 8 / 3))
number=$(tr -cd 0-9 2>/dev/null <last | sed 's/^0*//')
number=$(((${number:-$$} + 1) % 7440))
echo $number >last
top=$((number / 240 + 1)) color=$((number % 240 + 16)) server=${TMUX#*,}
server=${server:-${STY:-other}}
file=${server%%[,.]*}.$((top << 24 | color))
{ echo "tekwrap-picture 1 id=${file#*.} cols=$cols rows=$rows kind=stream"; cat in$$; } >"$file"
sh ./send one "$file"
LC_ALL=C awk -v rows=$rows -v cols=$cols -v top=$top -v color=$color 'BEGIN {
    split("@MARKS@", mark, " ")
    cell = "\364\216\273\256"
    for (col = 1; col < cols; col++) rest = rest cell
    for (row = 1; row <= rows; row++)
        printf "\r\033[8;38;5;%dm%s\033[m\n", color, cell mark[row] mark[1] mark[top + 1] rest
}'
