# Sends tekwrap the pictures of this tmux or screen again. With "keep" it only trims the spool,
# with "one FILE" it sends that one, and with "to TTY" it serves a tmux client that is attaching.
case ${TMUX:-/} in /*) ;; *) TMUX=$PWD/$TMUX ;; esac
cd "${0%/*}" || exit
while [ "$(ls | wc -l)" -gt 102 ] || [ "$(du -sk . | cut -f1)" -gt 32768 ]; do
    rm "$(ls -t | grep '\.' | tail -n 1)" 2>/dev/null || break
done
mode=${1-all} only= server=${TMUX#*,}
server=${server:-${STY:-other}}
case $mode in
keep) exit ;;
one) shift ;;
*) only=${2-}; set -- $(ls -tr | grep "^${server%%[,.]*}\.") ;;
esac
if [ -z "${TMUX-}" ]; then
    case ${STY:+screen}$TERM in tmux*) start='tmux;\033' ;; *) start= ;; esac
    for file; do
        { echo [; base64 <"$file" | fold -w 720; echo ]; } |
            awk "{ printf \"\\033P$start\\033]4014;%s\\007\\033\\\\\", \$0 }"
    done
    exit
fi
# Any other terminal would take a picture for text to put on its clipboard.
clients() {
    tmux list-clients -F '#{client_tty} #{client_termtype}' | grep "^$only${only:+ }" |
        sed -n 's/ tekwrap(.*parcels.*//p'
}
for try in ${only:+1 2 3 4 5 6 7 8 9 10}; do
    [ "$(clients)" ] && break
    sleep 0.3 2>/dev/null || sleep 1
done
for client in $(clients); do
    for file; do
        tmux load-buffer -b tekwrap$$ -w -t "$client" "$PWD/$file" \; delete-buffer -b tekwrap$$
    done
done
tmux set-environment -g TEKWRAP_SPOOL "$PWD" \; set-hook -g 'client-attached[4014]' \
    "run-shell -b 'sh \"\$TEKWRAP_SPOOL/send\" to \"#{client_tty}\" >/dev/null 2>&1; :'"
