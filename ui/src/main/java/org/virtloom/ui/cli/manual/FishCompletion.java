package org.virtloom.ui.cli.manual;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Completion for fish. */
final class FishCompletion {

    private FishCompletion() {}

    static String of(Usage root) {
        List<String> lines = new ArrayList<>();
        root.commands().forEach(command -> lines.add(line(root, "-a " + command.name(), command.description())));
        Stream.concat(Stream.of(root), root.commands().stream())
                .forEach(command ->
                        command.flags().forEach(flag -> lines.add(line(command, flag(flag), flag.description()))));
        return """
                # Completion for virtloom. It never connects to a host, so it offers no machines' names.
                function __virtloom_is
                    set -l is_value 0
                    for word in (commandline -opc)[2..-1]
                        if test $is_value = 1
                            set is_value 0
                        else if contains -- $word %s
                            set is_value 1
                        else if contains -- $word %s
                            test $word = $argv[1]
                            return
                        end
                    end
                    test $argv[1] = virtloom
                end

                function __virtloom_aliases
                    set -l words (commandline -opc)
                    $words[1] aliases 2>/dev/null
                end

                complete -c virtloom -f
                %s
                """.formatted(
                        root.flags().stream()
                                .filter(flag -> flag.value().isPresent())
                                .flatMap(flag -> flag.names().stream())
                                .collect(Collectors.joining(" ")),
                        root.commands().stream().map(Usage::name).collect(Collectors.joining(" ")),
                        String.join("\n", lines));
    }

    private static String line(Usage command, String what, String description) {
        return "complete -c virtloom -n '__virtloom_is %s' %s -d '%s'"
                .formatted(command.name(), what, description.replaceAll("['\\\\]", "\\\\$0"));
    }

    private static String flag(Usage.Flag flag) {
        return flag.names().stream()
                        .map(name -> name.startsWith("--") ? "-l " + name.substring(2) : "-s " + name.substring(1))
                        .collect(Collectors.joining(" "))
                + flag.value().map(FishCompletion::action).orElse("");
    }

    private static String action(Usage.Value value) {
        return switch (value.offer()) {
            case NOTHING -> " -x";
            case ALIASES -> " -x -a '(__virtloom_aliases)'";
            case FILES -> " -r -F";
            case CHOICES -> " -x -a '" + String.join(" ", value.choices()) + "'";
        };
    }
}
