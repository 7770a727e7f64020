package org.virtloom.model.domain;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.uri.LibvirtUri;

/** Writes the virsh command that does what the user did in the window, ready to paste into a shell. */
public final class VirshCommand {
    private VirshCommand() {}

    /** A command on one domain; {@code command} is its name followed by its options. */
    public static String on(LibvirtUri uri, Domain domain, List<String> command) {
        List<String> words = new ArrayList<>(List.of("virsh", "-c", uri.toString(), command.get(0)));
        // virsh would read a leading dash as an option, and a number or UUID as the id of another domain.
        if (domain.name().matches("\\s*[+-]?[0-9]+|[0-9A-Fa-f-]{36}")) {
            words.add(domain.uuid().toString());
        } else if (domain.name().startsWith("-")) {
            words.addAll(List.of("--domain", domain.name()));
        } else {
            words.add(domain.name());
        }
        words.addAll(command.subList(1, command.size()));
        return ShellWords.join(words);
    }

    /** Commands that name no domain, each run only if the one before has worked. */
    public static String allOnHost(LibvirtUri uri, List<List<String>> commands) {
        return commands.stream().map(command -> onHost(uri, command)).collect(Collectors.joining(" && "));
    }

    /** A command that names no domain. */
    public static String onHost(LibvirtUri uri, List<String> command) {
        return ShellWords.join(List.of("virsh", "-c", uri.toString())) + " " + ShellWords.join(command);
    }
}
