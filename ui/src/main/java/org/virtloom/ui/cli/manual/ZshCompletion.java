package org.virtloom.ui.cli.manual;

import java.util.stream.Collectors;

/** Completion for zsh. */
final class ZshCompletion {

    private ZshCompletion() {}

    static String of(Usage root) {
        return """
                #compdef virtloom
                # It never connects to a host, so it offers no machines' names.

                local program=$words[1] curcontext=$curcontext state line
                local -a commands=(%s)

                _virtloom_aliases() {
                  compadd "$@" -- ${(f)"$(${(Q)~program} aliases 2>/dev/null | cut -f1)"}
                }

                _arguments -C%s \\
                  '1: :->command' '*:: :->rest' && return

                case $state:$words[1] in
                  command:*) _describe command commands ;;
                %s
                esac
                """.formatted(
                        root.commands().stream()
                                .map(command -> "\n  " + quoted(command.name() + ":" + command.description()))
                                .collect(Collectors.joining()),
                        flags(root),
                        root.commands().stream()
                                .map(command -> "  rest:" + command.name() + ") _arguments" + flags(command)
                                        + operands(command) + " ;;")
                                .collect(Collectors.joining("\n")));
    }

    private static String flags(Usage command) {
        return command.flags().stream()
                .flatMap(flag -> flag.names().stream().map(name -> " \\\n    " + quoted(specification(flag, name))))
                .collect(Collectors.joining());
    }

    private static String operands(Usage command) {
        return command.operands().stream()
                .map(operand ->
                        " \\\n    " + quoted((operand.repeatable() ? "*" : "") + ":" + escaped(operand.label()) + ": "))
                .collect(Collectors.joining());
    }

    private static String specification(Usage.Flag flag, String name) {
        String times = flag.repeatable() ? "*" : "(" + String.join(" ", flag.names()) + ")";
        return times + name + "[" + escaped(flag.description()) + "]"
                + flag.value()
                        .map(value -> ":" + escaped(value.label()) + ":" + action(value))
                        .orElse("");
    }

    private static String action(Usage.Value value) {
        return switch (value.offer()) {
            case NOTHING -> " ";
            case ALIASES -> "_virtloom_aliases";
            case FILES -> "_files";
            case CHOICES -> "(" + String.join(" ", value.choices()) + ")";
        };
    }

    private static String escaped(String words) {
        return words.replaceAll("[\\[\\]:\\\\]", "\\\\$0");
    }

    private static String quoted(String words) {
        return "'" + words.replace("'", "'\\''") + "'";
    }
}
