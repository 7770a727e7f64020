# Completion for virtloom. It never connects to a host, so it offers no machines' names.
_virtloom() {
  local word=$2 before=$3 choices
  case $before in
    -c | --connect) choices=$("$1" aliases 2>/dev/null | cut -f1 | grep -Ex '[[:alnum:]_.-]+') ;;
    --tab) choices='overview performance console disks interfaces devices block-jobs snapshots xml' ;;
    --config) compopt -o default && return ;;
    --show-domain | --show-domain-editor | --show-domain-performance | --show-domain-console | --show-domain-delete) return ;;
    *)
      case " ${COMP_WORDS[*]:1:COMP_CWORD-1} " in
        *' aliases '*) choices='--config --help' ;;
        *' list '*) choices='--connect --json --help' ;;
        *' check '*) choices='--connect --help' ;;
        *) choices='aliases list check --connect --demo --show-domain --tab --show-domain-editor --show-domain-performance
          --show-domain-console --show-domain-creator --show-domain-delete --show-host-summary --show-systray --debug
          --fork --no-fork --version --help' ;;
      esac
      ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -F _virtloom virtloom
