#compdef mandelcert-check

autoload -U is-at-least

_mandelcert-check() {
    typeset -A opt_args
    typeset -a _arguments_options
    local ret=1

    if is-at-least 5.2; then
        _arguments_options=(-s -S -C)
    else
        _arguments_options=(-s -C)
    fi

    local context curcontext="$curcontext" state line
    _arguments "${_arguments_options[@]}" : \
'(--hashes-only --list --shard)*--expect=[Fail unless the bundle claims this, such as '\''area(M) >= 1.5'\'' or '\''1.5 <= area(M) <= 1.7'\''. The verdict \`valid\` then proves it, and \`attested\` only takes the receipts'\'' word. Only a claim such as '\''1.5 <= sampled area(M) <= 1.51'\'' asks for sampled bounds, which are not theorems. Several bundles may each meet one of the bounds, if those are about the same set]:CLAIM:_default' \
'*--digest=[Fail unless the bundle has this digest. For several bundles, give one for each, in any order]:HEX:_default' \
'--threads=[How many threads to use \[default\: one for each core\]]:N:_default' \
'*--limit=[Set a limit\: part-size, depth (the level of a tile), period, order, precision, degree, steps, tiles, pixels, reference, memory, or remake (how many times as long as its check a part may take to be made, by default 32)]:NAME=N:_default' \
'--remake=[Have this prover make again each part that was dropped, and check what it makes. It is not trusted]:PROGRAM:_files' \
'--shard=[Only check shard K of N, counted from 1, and print a receipt for it]:K/N:_default' \
'--spot=[Only check N parts of each bundle, chosen at random, which proves no claim. If some bundles have dropped parts, the others are checked in full]:N:_default' \
'*--receipts=[Only add up these receipts, trusting whoever wrote them. Name the bundle before this flag]:FILE:_files' \
'--print=[Print the manual page, or completions for a shell]:WHAT:(man bash zsh fish)' \
'--json[Print the verdict as one JSON object]' \
'--bignum[Use GMP'\''s integers throughout, and no machine words]' \
'--hashes-only[Only compare the files with their hashes, which proves nothing]' \
'(--json)--list[Only print the files and their hashes, as \`b3sum --check\` reads them]' \
'-h[Print help]' \
'--help[Print help]' \
'-V[Print version]' \
'--version[Print version]' \
'*::directories -- Each bundle'\''s directory, or the manifest.json in it:_files' \
&& ret=0
}

(( $+functions[_mandelcert-check_commands] )) ||
_mandelcert-check_commands() {
    local commands; commands=()
    _describe -t commands 'mandelcert-check commands' commands "$@"
}

if [ "$funcstack[1]" = "_mandelcert-check" ]; then
    _mandelcert-check "$@"
else
    compdef _mandelcert-check mandelcert-check
fi
