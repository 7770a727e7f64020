package org.virtloom.model.guest;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.virtloom.model.params.TypedParams;

/**
 * The information from a guest agent. Texts and lists that it did not report are empty.
 *
 * @param clockAhead how far the guest's clock is ahead of this computer's; negative when it is behind
 */
public record GuestReport(
        boolean frozen,
        String system,
        String kernel,
        String hostName,
        Optional<List<String>> users,
        Optional<List<FileSystem>> fileSystems,
        Optional<Duration> clockAhead) {

    /** A mounted file system. Older agents report no sizes, which are then NaN. */
    public record FileSystem(String mountPoint, String type, double usedBytes, double totalBytes) {
        public double usedShare() {
            return totalBytes > 0 ? usedBytes / totalBytes : Double.NaN;
        }
    }

    /** An agent answers no questions while the file systems are frozen. */
    public static final GuestReport FROZEN =
            new GuestReport(true, "", "", "", Optional.empty(), Optional.empty(), Optional.empty());

    public static GuestReport of(TypedParams info, Optional<Duration> clockAhead) {
        return new GuestReport(
                false,
                info.text("os.pretty-name")
                        .orElseGet(() -> (text(info, "os.name") + " " + text(info, "os.version")).strip()),
                text(info, "os.kernel-release"),
                text(info, "hostname"),
                list(info, "user", "name", prefix -> user(info, prefix)),
                list(info, "fs", "mountpoint", prefix -> fileSystem(info, prefix)),
                clockAhead);
    }

    public boolean isEmpty() {
        return (system + kernel + hostName).isEmpty()
                && users.isEmpty()
                && fileSystems.isEmpty()
                && clockAhead.isEmpty();
    }

    // Count the entries that are present, because the reported count comes from the guest and is untrusted.
    private static <T> Optional<List<T>> list(TypedParams info, String group, String key, Function<String, T> entry) {
        return info.has(group + ".count")
                ? Optional.of(IntStream.range(0, info.values().size())
                        .mapToObj(index -> group + "." + index + ".")
                        .takeWhile(prefix -> info.has(prefix + key))
                        .map(entry)
                        .distinct()
                        .toList())
                : Optional.empty();
    }

    private static String user(TypedParams info, String prefix) {
        return info.text(prefix + "domain").map(domain -> domain + "\\").orElse("") + text(info, prefix + "name");
    }

    private static FileSystem fileSystem(TypedParams info, String prefix) {
        return new FileSystem(
                text(info, prefix + "mountpoint"),
                text(info, prefix + "fstype"),
                size(info, prefix + "used-bytes"),
                size(info, prefix + "total-bytes"));
    }

    private static double size(TypedParams info, String name) {
        return info.whole(name).stream().asDoubleStream().findFirst().orElse(Double.NaN);
    }

    private static String text(TypedParams info, String name) {
        return info.text(name).orElse("");
    }
}
