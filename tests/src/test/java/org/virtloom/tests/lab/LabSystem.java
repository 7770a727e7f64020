package org.virtloom.tests.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a lab host's libvirt and QEMU come from: this machine, or a root of another Debian release. */
public record LabSystem(Path root) {
    public static final LabSystem INSTALLED = new LabSystem(Path.of("/"));

    /** The one that {@code tests/run} chose, which is Debian 13 unless that was not available. */
    public static final LabSystem DEFAULT =
            new LabSystem(Path.of(System.getenv().getOrDefault("VIRTLOOM_LAB_ROOT", "/")));

    /** A root that has the modular daemons, if {@code tests/run} could build them. */
    static final Optional<LabSystem> MODULAR = Optional.ofNullable(System.getenv("VIRTLOOM_LAB_MODULAR"))
            .filter(folder -> !folder.isEmpty())
            .map(folder -> new LabSystem(Path.of(folder)));

    /** The default one, and then the installed one if that is another. */
    public static Stream<LabSystem> each() {
        return Stream.of(DEFAULT, INSTALLED).distinct();
    }

    /** The command that runs {@code command} in this system. */
    List<String> inside(List<String> command) {
        if (equals(INSTALLED)) {
            return command;
        }
        return Stream.concat(
                        Stream.of(Lab.PROJECT.resolve("tests/lab/in-root").toString(), root.toString()),
                        command.stream())
                .toList();
    }

    @Override
    public String toString() {
        return equals(INSTALLED) ? "the installed libvirt" : "Debian " + root.getFileName();
    }
}
