#!/usr/bin/env bash
# The installed man pages and completions, in the real man, bash, zsh and fish.
# shellcheck source=tests/package/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
for tool in mandoc zsh fish; do need "$tool"; done

cmake --install "$build" --prefix prefix >/dev/null
share=$work/prefix/share
PATH=$work/prefix/bin:$PATH
mkdir folder && cd folder && touch world.toml

# Each prints what Tab offers at the end of a line.
in_bash() (
  read -ra COMP_WORDS <<<"$1"
  [[ $1 != *' ' ]] || COMP_WORDS+=('')
  COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
  # shellcheck source=/dev/null
  source "$share/bash-completion/completions/${1%% *}"
  "_${1%% *}" "${1%% *}" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
  printf '%s\n' "${COMPREPLY[@]}"
)

in_fish() {
  HOME=$work fish --no-config --command "set fish_complete_path
    source '$share/fish/vendor_completions.d/${1%% *}.fish'; complete --do-complete '$1'"
}

# zsh completes only on a terminal.
in_zsh() {
  HOME=$work timeout 60 zsh -f -s "$share/zsh/site-functions" "$1" <<'END' | tr -d '\0'
zmodload zsh/zpty
zpty shell TERM=vt100 zsh -f -i
zpty -w shell "fpath=($1 \$fpath); autoload compinit; compinit -u; LISTMAX=999"
zpty -w shell 'list() { zle list-choices; zle -R; print LISTED$((6 * 7)) }; zle -N list; bindkey "^I" list'
zpty -w shell 'print READY$((6 * 7))'
zpty -r shell text '*READY42*'
zpty -w -n shell "$2"$'\t'
zpty -r shell text '*LISTED42*'
zpty -d shell
print -r -- $text
END
}

for shell in bash zsh fish; do
  expect "$("in_$shell" 'craton ')" export presets
  expect "$("in_$shell" 'craton export ')" toy-planet world.toml
  expect "$("in_$shell" 'craton export alps --max')" --max-error --max-triangles
  expect "$("in_$shell" 'craton export alps -o ')" world.toml
  offered=$("in_$shell" 'craton export alps --for ')
  expect "$offered" unity godot
  reject "$offered" 'world.toml|toy-planet'
  reject "$("in_$shell" 'craton info --')" --seed
  if [[ -x $work/prefix/bin/craton-view ]]; then
    expect "$("in_$shell" 'craton-view --mode ')" wireframe coverage
  fi
done

for path in "$work"/prefix/bin/*; do
  program=${path##*/}
  page=$share/man/man1/$program.1
  reject "$(mandoc -T lint -W warning "$page" | grep -v 'missing date' || true)" .
  help=$("$program" --help)
  mapfile -t commands < <(sed -n '/^Commands:/,/^$/s/^  \([a-z][a-z]*\) .*/\1/p' <<<"$help")
  for command in "${commands[@]}"; do help+=$("$program" "$command" --help); done
  mapfile -t flags < <(grep -oE -- '--[a-z][a-z-]+' <<<"$help" | sort -u)
  ((${#flags[@]} > 10)) || fail "$program's help has only these flags: ${flags[*]}"
  expect "$(mandoc -T ascii "$page" | sed 's/.\x08//g')" "${flags[@]}"
done

expect "$(craton --completion csh 2>&1 || true)" 'bash, zsh or fish'
