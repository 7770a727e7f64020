package org.virtloom.ui.host.items;

import java.util.List;
import java.util.stream.Stream;

/** The words for a change to a host, and the virsh commands that do the same. */
public record HostJob(String title, String success, List<List<String>> commands) {
    public static HostJob of(String title, String success, String... command) {
        return new HostJob(title, success, List.of(List.of(command)));
    }

    public HostJob then(String... command) {
        return new HostJob(
                title,
                success,
                Stream.concat(commands.stream(), Stream.of(List.of(command))).toList());
    }

    public HostJob thenIf(boolean wanted, String... command) {
        return wanted ? then(command) : this;
    }
}
