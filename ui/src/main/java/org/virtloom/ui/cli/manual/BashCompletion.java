package org.virtloom.ui.cli.manual;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Completion for bash. */
final class BashCompletion {

    private BashCompletion() {}

    static String of(Usage root) {
        List<Usage> all =
                Stream.concat(Stream.of(root), root.commands().stream()).toList();
        return """
                # Completion for virtloom. It never connects to a host, so it offers no machines' names.
                _virtloom() {
                  local word=$2 before=$3 command=virtloom choices at
                  for ((at = 1; at < COMP_CWORD; at++)); do
                    case ${COMP_WORDS[at]} in
                      %s) at=$((at + 1)) ;;
                      %s) command=${COMP_WORDS[at]} && break ;;
                    esac
                  done
                  case "$command $before" in
                %s
                  esac
                  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
                }
                complete -F _virtloom virtloom
                """.formatted(
                        root.flags().stream()
                                .filter(flag -> flag.value().isPresent())
                                .flatMap(flag -> flag.names().stream())
                                .collect(Collectors.joining(" | ")),
                        root.commands().stream().map(Usage::name).collect(Collectors.joining(" | ")),
                        all.stream()
                                .flatMap(BashCompletion::cases)
                                .map(line -> "    " + line + " ;;")
                                .collect(Collectors.joining("\n")));
    }

    private static Stream<String> cases(Usage command) {
        Stream<String> values = command.flags().stream()
                .flatMap(flag -> flag.value().stream()
                        .map(value -> flag.names().stream()
                                        .map(name -> "'" + command.name() + " " + name + "'")
                                        .collect(Collectors.joining(" | "))
                                + ") " + action(value)));
        String words = Stream.concat(
                        command.commands().stream().map(Usage::name),
                        command.flags().stream()
                                .flatMap(flag -> flag.names().stream())
                                .filter(name -> name.startsWith("--")))
                .collect(Collectors.joining(" "));
        return Stream.concat(values, Stream.of("'" + command.name() + " '*) choices='" + words + "'"));
    }

    private static String action(Usage.Value value) {
        return switch (value.offer()) {
            case NOTHING -> "return";
            case ALIASES -> "choices=$(\"$1\" aliases 2>/dev/null | cut -f1 | grep -Ex '[[:alnum:]_.-]+')";
            case FILES -> "compopt -o default; return";
            case CHOICES -> "choices='" + String.join(" ", value.choices()) + "'";
        };
    }
}
