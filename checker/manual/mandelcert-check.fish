complete -c mandelcert-check -l expect -d 'Fail unless the bundle claims this, such as \'area(M) >= 1.5\' or \'1.5 <= area(M) <= 1.7\'. The verdict `valid` then proves it, and `attested` only takes the receipts\' word. Only a claim such as \'1.5 <= sampled area(M) <= 1.51\' asks for sampled bounds, which are not theorems. Several bundles may each meet one of the bounds, if those are about the same set' -r
complete -c mandelcert-check -l digest -d 'Fail unless the bundle has this digest. For several bundles, give one for each, in any order' -r
complete -c mandelcert-check -l threads -d 'How many threads to use [default: one for each core]' -r
complete -c mandelcert-check -l limit -d 'Set a limit: part-size, depth (the level of a tile), period, order, precision, degree, steps, tiles, pixels, reference, memory, or remake (how many times as long as its check a part may take to be made, by default 32)' -r
complete -c mandelcert-check -l remake -d 'Have this prover make again each part that was dropped, and check what it makes. It is not trusted' -r -F
complete -c mandelcert-check -l shard -d 'Only check shard K of N, counted from 1, and print a receipt for it' -r
complete -c mandelcert-check -l spot -d 'Only check N parts of each bundle, chosen at random, which proves no claim. If some bundles have dropped parts, the others are checked in full' -r
complete -c mandelcert-check -l receipts -d 'Only add up these receipts, trusting whoever wrote them. Name the bundle before this flag' -r -F
complete -c mandelcert-check -l print -d 'Print the manual page, or completions for a shell' -r -f -a "man\t''
bash\t''
zsh\t''
fish\t''"
complete -c mandelcert-check -l json -d 'Print the verdict as one JSON object'
complete -c mandelcert-check -l bignum -d 'Use GMP\'s integers throughout, and no machine words'
complete -c mandelcert-check -l hashes-only -d 'Only compare the files with their hashes, which proves nothing'
complete -c mandelcert-check -l list -d 'Only print the files and their hashes, as `b3sum --check` reads them'
complete -c mandelcert-check -s h -l help -d 'Print help'
complete -c mandelcert-check -s V -l version -d 'Print version'
