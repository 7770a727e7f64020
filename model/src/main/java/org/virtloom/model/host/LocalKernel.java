package org.virtloom.model.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.boot.KernelCommandLine;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.UserFiles;

/** What this computer's kernel reports about virtualization. */
public record LocalKernel(
        String hostName,
        KernelCommandLine commandLine,
        Set<String> cpuFlags,
        boolean kvmDevice,
        boolean iommuTables,
        int iommuGroups) {
    /** Empty where there is no Linux {@code /proc}. */
    public static Optional<LocalKernel> read(Path root) {
        return text(root.resolve("proc/cmdline"))
                .map(line -> new LocalKernel(
                        text(root.resolve("proc/sys/kernel/hostname"))
                                .orElse("")
                                .strip(),
                        new KernelCommandLine(line),
                        text(root.resolve("proc/cpuinfo")).stream()
                                .flatMap(String::lines)
                                .filter(each -> each.startsWith("flags"))
                                .limit(1)
                                .flatMap(each -> Stream.of(each.split("\\s+")))
                                .collect(Collectors.toSet()),
                        Files.exists(root.resolve("dev/kvm")),
                        Stream.of("DMAR", "IVRS", "IORT")
                                .anyMatch(table -> Files.exists(
                                        root.resolve("sys/firmware/acpi/tables").resolve(table))),
                        Optional.ofNullable(root.resolve("sys/kernel/iommu_groups")
                                        .toFile()
                                        .list())
                                .map(groups -> groups.length)
                                .orElse(0)));
    }

    /** The effective value of a kernel parameter: its last option that is "on" or "off", or else empty. */
    String switchOf(String name) {
        return commandLine.parameters().stream()
                .filter(parameter -> !parameter.forInit()
                        && parameter.name().replace('-', '_').equals(name))
                .flatMap(parameter -> Stream.of(parameter.value().orElse("").split(",")))
                .filter(Set.of("on", "off")::contains)
                .reduce((earlier, later) -> later)
                .orElse("");
    }

    private static Optional<String> text(Path file) {
        try {
            return Optional.of(new String(UserFiles.read(file, 8), UTF_8));
        } catch (InputException unreadable) {
            return Optional.empty();
        }
    }
}
